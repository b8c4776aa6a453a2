export const links = {
  'links.not-a-link': 'This is not a link. It should start with http:// or https://.',
  'links.unsupported-scheme': 'Links that start with {{scheme}} are not supported.',
  'links.damaged-wrapper': 'This {{scheme}}: link is damaged. Copy it again in full.',
  'links.is-page':
    'This is a web page, not a list. Grab its links instead, or check that it needs no sign-in.',
  'links.is-playlist': 'This is a video playlist, not a list. Give its link to download the video.',
  'links.is-file': 'The link is a file, not a page. Download it instead.',
  'links.not-a-file': '{{path}} is not a file.',
  'links.damaged-gzip': 'The gzip file is damaged or truncated.',
  'links.utf32': 'The file is in UTF-32. Save it as UTF-8.',
  'links.not-text':
    'The file is not text. Save a spreadsheet or a document as CSV or plain text first.',
  'links.guessed-encoding':
    'This is not UTF-8, so it was read as Windows-1252. If names look wrong, save it as UTF-8.',
  'links.title': '"{{title}}" was treated as a title and skipped.',
  'links.prose-skipped_one': '1 line has no link and was skipped.',
  'links.prose-skipped_other': '{{count, number}} lines have no link and were skipped.',
  'links.option-ignored': 'The option {{name}} has no effect in Sluice.',
  'links.option-without-link': 'An option must follow a link.',
  'links.bad-header': 'Write a header as header=Name: value.',
  'links.pattern-checksum': 'A checksum applies to one file, so it cannot be used with a pattern.',
  'links.pattern-mirrors': 'The mirrors of a pattern need the same pattern.',
  'links.extra-cells':
    'The row has more cells than the header. Put quotes around a cell that contains the separator.',
  'links.open-quote': 'A quote is not closed.',
  'links.control-in-name': 'The name contains a line break or a control character.',
  'links.path-outside': '"{{path}}" is not a path inside the chosen folder.',
  'links.search-stopped': 'The search for links was stopped.',
  'links.engine-closed': 'Sluice is shutting down.',
  'links.bad-export-name': '"{{name}}" is not a valid file name.',
  'links.nothing-to-export': 'There are no downloads to export.',

  'links.checksums-empty':
    'The checksum file has no MD5, SHA-1, SHA-256 or SHA-512 line such as "HEX  NAME".',
  'links.checksums-differ': 'The checksum file has conflicting entries for "{{name}}".',
  'links.checksum-missing': 'The checksum file has no entry for "{{name}}".',
  'links.checksums-disagree': 'The list and the checksum file give different checksums.',

  'links.xml-entities': 'XML that defines its own entities is not supported.',
  'links.xml-unclosed':
    'The XML is cut short or damaged: <{{tag}}> on line {{line}} is never closed.',
  'links.not-metalink': 'This XML is not a Metalink.',
  'links.metalink-empty': 'The link did not return a Metalink with files.',
  'links.metalink-bad-size': 'The size "{{text}}" is not a whole number.',
  'links.metalink-bad-piece-length': 'The piece length "{{text}}" is not a whole number.',
  'links.metalink-bad-pieces':
    "{{pieces}} pieces of {{length}} bytes do not add up to the file's size.",
  'links.metalink-no-link': 'The Metalink has no link that Sluice can download.',
  'links.metalink-no-name': 'The Metalink gives this file no name.',
  'links.metalink-unverified': '{{name}} is not verified: its hash algorithm is not supported.',

  'too-large.list': 'A list can be at most {{max, bytes}}.',
  'too-large.expanded-list': 'A list, with its patterns expanded, can be at most {{max, bytes}}.',
  'too-large.metalink': 'A Metalink can be at most {{max, bytes}}.',
  'too-large.page': 'A page can be at most {{max, bytes}}.',
  'too-large.playlist': 'A playlist can be at most {{max, bytes}}.',
  'too-large.segment': 'A segment can be at most {{max, bytes}}.',
  'too-large.certificate': 'A certificate can be at most {{max, bytes}}.',
  'too-large.key': 'A key can be at most {{max, bytes}}.',
  'too-many.list-links': 'A list can have at most {{max, number}} links.',
  'too-many.headers': 'A link can have at most {{max, number}} headers.',
  'too-many.pattern-parts': 'A pattern can have at most {{max, number}} parts.',
  'too-many.pattern-links': 'A pattern can have at most {{max, number}} links.',
  'too-many.xml-levels': 'XML can have at most {{max, number}} levels.',
  'too-many.xml-elements': 'XML can have at most {{max, number}} elements.',
  'too-many.page-levels': 'A page can have at most {{max, number}} levels of elements.',
  'too-many.page-links': 'A page can have at most {{max, number}} links.',
  'too-many.grab-folders': 'A grab can have at most {{max, number}} folders.',
  'too-many.grab-links': 'A grab can have at most {{max, number}} links.',
  'too-many.playlist-characters': "A playlist's line can have at most {{max, number}} characters.",
  'too-many.playlist-segments': 'A playlist can have at most {{max, number}} segments.',
  'too-many.playlist-variables':
    'A playlist can have at most {{max, number}} variables, and they cannot refer to each other.',
  'links.line-too-long':
    'Line {{line}} is too long. A line can have at most {{max, number}} characters.',
  'links.too-many-bad-lines':
    'A list can have at most {{max, number}} bad lines. The first is line {{line}}: {{error}}',
} as const;
