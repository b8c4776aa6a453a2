export const credentials = {
  'login.badToken': 'A token can contain only ASCII characters, and no spaces.',
  'login.badAccessToken': 'The access token is empty or contains an invalid character.',
  'login.badUser': 'A user name cannot contain a colon or a line break.',
  'login.proxyNeedsPassword': 'A proxy login needs a user name and a password.',
  'login.unsupportedScheme':
    '{{host}} requires an unsupported login method. Sluice supports Basic, Digest and Bearer.',
  'tokenCommand.noToken': 'The token command did not print exactly one token.',
  'tokenCommand.timedOut': 'The token command timed out.',
  'tokenCommand.failed': 'The token command failed (status {{status}}).',
  'cookies.badLine':
    'Line {{line}} of the cookie file is not a cookie. Use a cookies.txt in the Netscape format, with seven fields per line.',
  'cookies.tooMany': 'A cookie file can have at most {{max}} cookies.',
  'secrets.gone':
    'The login, headers or cookies of this download are no longer stored. Add it again with them.',
  'secrets.newer': '{{path}} was written by a newer Sluice. Update Sluice.',
  'secrets.keyStoreLocked':
    "A saved login is in the system's key store, which cannot be opened. Unlock it and retry.",
  'clientCertificate.unreadable':
    '{{path}} contains no client certificate in PEM, DER or PKCS#12 format.',
  'clientCertificate.noKey':
    "{{path}} contains no private key. Give the certificate's key file too.",
  'clientCertificate.wrongKey': 'The private key does not belong to the certificate in {{path}}.',
  'clientCertificate.needsPassphrase': '{{path}} is protected by a passphrase.',
  'clientCertificate.wrongPassphrase': 'The passphrase for {{path}} is wrong.',
  'clientCertificate.legacy':
    '{{path}} is encrypted with an outdated cipher. Export it again with AES, or convert it with "openssl pkcs12 -legacy".',
} as const;
