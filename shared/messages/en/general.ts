export const general = {
  /** Several whole sentences in a row. */
  sentences: '{{sentences}}',
  /** Text that was worded elsewhere, such as an error stored by an earlier release. */
  verbatim: '{{text}}',
  unexpected: 'Unexpected error: {{detail}}',
  'bytes.invalid': '"{{text}}" is not a number of bytes. Write it like 800, 500K, 1.5M or 2G.',
  'checksum.invalid':
    '"{{text}}" is not a checksum. Write ALGO=HEX with md5, sha1, sha256 or sha512.',
  'checksum.wrongLength':
    'A {{algorithm}} checksum has {{length}} hexadecimal digits; "{{digits}}" does not.',

  'call.unknownMethod': 'There is no method "{{name}}".',
  'value.invalid': 'Invalid value. {{problem}}',
  'value.invalidField': 'Invalid value for {{field}}. {{problem}}',
  'value.missing': 'A value is required.',
  'value.notNumber': 'It must be a number.',
  'value.notInteger': 'It must be a whole number.',
  'value.notText': 'It must be text.',
  'value.notBoolean': 'It must be true or false.',
  'value.notList': 'It must be a list.',
  'value.notObject': 'It must be an object with named fields.',
  'value.notOneOf': 'It must be one of: {{choices}}.',
  'value.atLeast': 'It must be at least {{limit, number}}.',
  'value.atMost': 'It must be at most {{limit, number}}.',
  'value.above': 'It must be more than {{limit, number}}.',
  'value.below': 'It must be less than {{limit, number}}.',
  'value.tooShort_one': 'It cannot be empty.',
  'value.tooShort_other': 'It must have at least {{count, number}} characters.',
  'value.tooLong': 'It can have at most {{count, number}} characters.',
  'value.tooFew_one': 'It needs at least one item.',
  'value.tooFew_other': 'It needs at least {{count, number}} items.',
  'value.tooMany': 'It can have at most {{count, number}} items.',
  'value.unknownField': 'There is no field "{{name}}".',
  'value.wrongForm': 'It is not in the expected format.',

  'settings.duplicateQueue': 'Each queue needs a unique name.',
  'settings.proxyLogin': 'Leave the login out of the address, and sign in to the proxy instead.',
  'settings.relativePath': 'Give the full path of the file.',
  'settings.notAscii': 'Give one line of ASCII text.',
  'settings.badTime': 'Write a time as HH:MM, from 00:00 to 23:59.',
  'settings.badExtension': 'Write a file type without its dot, like zip or tar.gz.',
  'settings.badHost': 'Write only the host name, like example.org.',
  'settings.badFolder': 'A folder cannot have this name.',
  'settings.emptyCategory': 'A category needs a file type or a server.',

  'engine.closing': 'Sluice is shutting down.',
  'engine.ownerEnded': 'The Sluice process that ran the queue ended before it answered. Try again.',
  'engine.ownerSilent':
    'Another Sluice process is using {{home}} but does not answer. If it is suspended, resume it or end it.',
  'engine.noHome':
    'Cannot create the data folder ({{detail}}). Set SLUICE_HOME to a writable folder.',
  'engine.noLock':
    'Cannot lock {{path}}: {{detail}}. Check that its folder is writable. The file contains no data, and can be deleted while Sluice is not running.',
  'worker.stopped': 'The work was stopped.',
  'worker.crashed': 'A worker thread stopped ({{detail}}).',
  'worker.exited': 'A worker thread stopped (exit code {{code}}).',
  'worker.killed': 'A worker thread was terminated.',
  'database.damaged':
    'The database was damaged ({{detail}}), so Sluice started with an empty list. The old one is kept at {{path}}. Your files were not touched.',
  'database.newer':
    '{{path}} was written by a newer Sluice (format {{version}}; this one reads up to {{known}}). Update Sluice. Nothing was changed.',
  'database.diskFull': 'The disk that holds {{path}} is full. Free some space.',
  'database.unusable': 'Sluice cannot use its database {{path}}: {{detail}}.',
} as const;
