export const download = {
  'download.web-page':
    'The link returned a web page instead of {{name}}. Sign in to the site, or grab the links on the page. To save the page anyway, download it as a file (--as file).',
  'download.error-text':
    'The link returned an error message instead of {{name}}. It may have expired, or need a sign-in. To save the message anyway, download it as a file (--as file).',
  'download.substitute': 'The link returned a web page or a message instead of the file.',
  'download.expired':
    '{{cause}} The link may have expired: refresh it to keep the {{kept, bytes}} already downloaded.',
  'download.only-a-part': '{{host}} sent only a part of the file, and does not provide the rest.',
  'download.other-size': '{{host}} has a file of {{size}} bytes, not the expected {{expected}}.',
  'download.too-slow':
    'The download stayed at or below the minimum speed of {{speed, bytes}} per second.',
  'download.too-slow-reconnecting':
    'The download is at or below the minimum speed of {{speed, bytes}} per second. Reconnecting.',

  'download.mismatch.changed': 'The file changed on the server.',
  'download.mismatch.no-ranges': 'The server cannot resume a partial download.',
  'download.mismatch.bad-ranges': 'The server sent parts of the file that do not fit together.',
  'download.mismatch.wrong-mirror': 'A mirror has a different file than the link.',
  'download.restarted': '{{cause}} The download started again.',
  'download.keeps-restarting': '{{cause}} This happened on every attempt.',
  'download.one-connection':
    '{{cause}} Downloading the whole file over the first connection instead.',
  'download.new-link-differs':
    'The new link leads to a different file. The partial file was kept. Give another link, or cancel the download and add it again.',
  'download.new-link-no-ranges':
    'The new link cannot resume a partial download. The partial file was kept. Give another link, or cancel the download and add it again.',

  'download.continuing': 'Continuing from {{bytes, bytes}}.',
  'download.connection-failed': 'A connection to {{host}} failed. {{cause}}',
  'download.waiting-for-host': '{{host}} allows no more connections. Waiting for one to finish.',
  'download.cannot-continue': '{{host}} cannot resume the download. {{cause}}',
  'download.mirror-differs': 'Not using {{host}}: it has a different file.',
  'download.mirror-failed': 'Not using {{host}}. {{cause}}',
  'download.mirror-unchecked':
    'The link did not deliver the file, so it came from the mirror {{host}}. No checksum confirms that it is the same file.',
  'download.checksum-retry': 'The checksum does not match. Retrying with only {{host}}.',
  'download.ftp-missing': 'The link leads to {{address}}, which is not a file.',
  'download.ftp-proxy':
    'The link redirects to an FTP server, which cannot use a per-download proxy. Set the proxy in the settings instead.',

  'download.not-a-download': 'Task {{id}} is not a download from the web.',
  'download.already-done': 'Task {{id}} is already done.',
  'download.repeat-sync': 'Run the sync again from the Sync screen.',
  'download.probe-stopped': 'The link check was stopped.',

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
