export const download = {
  'download.web-page':
    'The link returned a web page instead of {{name}}. Sign in to the site, or grab the links on the page. To save the page anyway, download it as a file (--as file).',
  'download.error-text':
    'The link returned an error message instead of {{name}}. It may have expired, or need a sign-in. To save the message anyway, download it as a file (--as file).',
  'download.substitute': 'The link returned a web page or a message instead of the file.',
  'download.expired':
    '{{cause}} The link may have expired: refresh it to keep the {{kept, bytes}} already downloaded.',
  'download.only-a-part': '{{host}} sends only a part of the file, and no way to get the rest.',
  'download.other-size': '{{host}} has a file of {{size}} bytes, not the expected {{expected}}.',
  'download.too-slow':
    'The download stayed at or below its lowest speed of {{speed, bytes}} a second.',
  'download.too-slow-reconnecting':
    'The download is at or below its lowest speed of {{speed, bytes}} a second. Connecting again.',

  'download.mismatch.changed': 'The file changed on the server.',
  'download.mismatch.no-ranges': 'The server cannot continue a partial download.',
  'download.mismatch.bad-ranges': 'The server sent parts of the file that do not fit together.',
  'download.mismatch.wrong-mirror': 'A mirror has a different file than the link.',
  'download.restarted': '{{cause}} The download started again.',
  'download.keeps-restarting': '{{cause}} This happened on every try.',
  'download.one-connection':
    '{{cause}} The whole file is being taken from the first connection instead.',
  'download.new-link-differs':
    'The new link leads to a different file. What was downloaded is kept: give another link, or cancel and download it again.',
  'download.new-link-no-ranges':
    'The new link cannot continue a partial download. What was downloaded is kept: give another link, or cancel and download it again.',

  'download.continuing': 'Continuing from {{bytes, bytes}}.',
  'download.connection-failed': 'A connection to {{host}} failed. {{cause}}',
  'download.waiting-for-host': '{{host}} allows no more connections. Waiting for one to finish.',
  'download.cannot-continue': '{{host}} cannot continue the file. {{cause}}',
  'download.mirror-differs': 'Not using {{host}}: it has a different file.',
  'download.mirror-failed': 'Not using {{host}}. {{cause}}',
  'download.mirror-unchecked':
    'The link did not deliver the file, so it came from the mirror {{host}}. No checksum confirms that it is the same file.',
  'download.checksum-retry': 'The checksum does not match. Trying {{host}} by itself.',
  'download.ftp-missing': 'The link leads to {{address}}, which is not a file.',
  'download.ftp-proxy':
    'The link leads to an FTP server, which a download with a proxy of its own cannot use.',

  'download.not-a-download': 'Task {{id}} is not a download from the web.',
  'download.already-done': 'Task {{id}} is already done.',
  'download.repeat-sync': 'Run the sync again from its own screen.',
  'download.probe-stopped': 'The check of the link was stopped.',

  'download.stream-closed': 'The download was closed.',
  'download.stream-no-link': 'There is no link to download.',
  'download.stream-web-only': 'Only an http or https link can be written to standard output.',
  'download.stream-retry': '{{cause}} Trying again.',
  'download.stream-interrupted': 'The download was interrupted.',
  'download.stream-playlist':
    'The link is a video playlist, and a video can only be saved as a file. To write the playlist itself, add --as file.',
  'download.stream-incomplete':
    '{{cause}} The {{bytes, bytes}} already written to standard output are incomplete.',
  'download.stream-wrong':
    'The {{algorithm}} checksum is {{actual}}, not the expected {{expected}}. The {{bytes, bytes}} already written to standard output are not the right file.',
} as const;
