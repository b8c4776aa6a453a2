export const credentials = {
  'login.badToken': 'A token is one word of ASCII characters.',
  'login.badAccessToken': 'The access token is empty, or holds a character that no token has.',
  'login.badUser': 'A user name cannot hold a colon or a line break.',
  'login.proxyNeedsPassword': 'A proxy takes a user name and a password.',
  'login.unsupportedScheme':
    '{{host}} asks for a kind of login that Sluice lacks. It has Basic, Digest and Bearer.',
  'tokenCommand.noToken': 'The token command did not print one token.',
  'tokenCommand.timedOut': 'The token command took too long.',
  'tokenCommand.failed': 'The token command failed (status {{status}}).',
  'cookies.badLine':
    'Line {{line}} of the cookie file is not a cookie. It should be a cookies.txt in the Netscape format, with seven fields a line.',
  'cookies.tooMany': 'A cookie file can have at most {{max}} cookies.',
  'secrets.gone':
    'The login, headers or cookies of this download are no longer stored. Add it again with them.',
  'secrets.newer': '{{path}} is from a newer Sluice.',
  'secrets.keyStoreLocked':
    "A saved login is in the system's key store, which cannot be opened. Unlock it and retry.",
  'clientCertificate.unreadable':
    '{{path}} holds no client certificate in PEM, DER or PKCS#12 form.',
  'clientCertificate.noKey':
    "{{path}} holds no private key. Give the file that has the certificate's key.",
  'clientCertificate.wrongKey': 'The private key does not belong to the certificate in {{path}}.',
  'clientCertificate.needsPassphrase': '{{path}} is protected by a passphrase.',
  'clientCertificate.wrongPassphrase': 'The passphrase for {{path}} is wrong.',
  'clientCertificate.legacy':
    '{{path}} is encrypted with an outdated cipher. Export it again with AES, or convert it with "openssl pkcs12 -legacy".',
} as const;
