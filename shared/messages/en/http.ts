export const http = {
  'net.hostNotFound': 'The host {{host}} was not found. Check the address.',
  'net.lookupFailed': 'The name {{host}} could not be looked up. Check the network.',
  'net.refused': '{{host}} refused the connection.',
  'net.noAnswer': 'Timed out: {{host}} does not answer.',
  'net.idle': 'Timed out: {{host}} sent nothing for {{seconds}} s.',
  'net.slept': 'The connection was lost while the computer slept.',
  'net.reset': 'The connection to {{host}} was reset.',
  'net.unreachable': '{{host}} cannot be reached from this network.',
  'net.failed': 'The connection to {{host}} failed ({{code}}).',
  'net.offline': 'The network is down: {{host}} cannot be reached.',
  'net.truncated': '{{host}} closed the connection before the file was complete.',
  'net.unanswered': '{{host}} closed the connection without an answer.',

  'tls.expired':
    "The certificate of {{host}} cannot be trusted: it has expired. Check this computer's clock, or tell the site's owner.",
  'tls.notYetValid':
    "The certificate of {{host}} cannot be trusted: it is not valid yet. Check this computer's clock.",
  'tls.wrongName':
    'The certificate of {{host}} cannot be trusted: it does not match that name. Check the address.',
  'tls.unknownIssuer':
    'The certificate of {{host}} cannot be trusted: it is self-signed, or its issuer is unknown. If you trust the issuer, give its certificate with --ca-file or in the network settings.',
  'tls.invalid': 'The certificate of {{host}} cannot be trusted: it is not valid ({{code}}).',
  'tls.notTls': '{{host}} did not answer with TLS. Check the scheme and the port of the address.',
  'tls.outdated': '{{host}} offers only an outdated TLS version, which is not safe to use.',
  'tls.handshake':
    '{{host}} refused the secure connection. It may need a client certificate, or offer only outdated ciphers.',
  'tls.clientCertificateNeeded': '{{host}} needs a client certificate.',
  'tls.clientCertificateRefused':
    '{{host}} needs a valid client certificate, and did not accept the connection.',
  'tls.failed': 'The secure connection to {{host}} failed ({{code}}).',
  'tls.noCertificate': '{{path}} holds no certificate in PEM or DER form.',

  'url.tooLong': 'A link can have at most {{max}} characters.',
  'http.notReady': '{{host}} accepted the request but has not sent the file yet (HTTP 202).',
  'url.invalidLogin':
    'The login in the link to {{text}} cannot be read. In a password, write / as %2F, ? as %3F and # as %23.',
  'url.invalidHost': 'The host or the port of "{{text}}" is not valid.',
  'url.invalid': '"{{text}}" is not a link. It should start with http:// or https://.',
  'url.unsupported': 'Links that start with {{scheme}} are not supported.',
  'header.badName': '{{name}} is not a valid header name.',
  'header.badValue': 'The header {{name}} contains a line break or a control character.',

  'http.invalid.statusLine': "The server's answer is not valid HTTP: it has no status line.",
  'http.invalid.headSize':
    "The server's answer is not valid HTTP: its headers are larger than 256 KiB.",
  'http.invalid.length': "The server's answer is not valid HTTP: it has conflicting lengths.",
  'http.invalid.chunkSize': "The server's answer is not valid HTTP: a chunk has no size.",
  'http.invalid.chunkEnd':
    "The server's answer is not valid HTTP: a chunk is longer than its declared size.",
  'http.invalid.transferCoding':
    "The server's answer is not valid HTTP: it uses a transfer coding that was not asked for.",
  'http.tooManyRedirects': 'The link redirects more than {{max}} times.',
  'http.badRedirect': '{{host}} redirects to something that is not a web link.',
  'http.wrongRange': '{{host}} sent a different part of the file than was requested.',
  'http.answerTooLong': '{{host}} sent a response that is too large.',
  'http.codingDamaged': 'The compressed transfer is cut short or damaged.',
  'http.tooManyCodings': 'The server compressed the file more than {{max}} times.',
  'http.zstdWindow':
    'The server compressed the file with a zstd window of more than {{max, bytes}}, which is not supported.',
  'http.loginNeeded': '{{host}} needs a login (HTTP 401).',
  'http.loginRefused': '{{host}} did not accept the login (HTTP 401).',
  'http.forbidden': '{{host}} refused access to the file (HTTP 403).',
  'http.notFound': 'The file was not found on {{host}} (HTTP {{status}}). Check the link.',
  'http.busy': '{{host}} is busy (HTTP {{status}}). Try again later.',
  'http.coolingDown': '{{host}} is busy, and asked Sluice to wait another {{seconds}} s.',
  'http.status': '{{host}} answered with HTTP {{status}} instead of the file.',

  'proxy.status407': 'The proxy needs a valid login (HTTP 407).',
  'proxy.loginNeeded': 'The proxy {{origin}} needs a login.',
  'proxy.loginRefused': 'The proxy {{origin}} did not accept the login.',
  'proxy.noBasic':
    'The proxy {{origin}} does not offer Basic sign-in, the only kind that Sluice supports for proxies.',
  'proxy.unusable': 'The proxy cannot be used. {{reason}}',
  'proxy.connectStatus': 'The proxy {{origin}} did not connect to {{target}} (HTTP {{status}}).',
  'proxy.connectForbidden': 'The proxy {{origin}} does not allow connections to {{target}}.',
  'proxy.connectFailed': 'The proxy {{origin}} did not connect to {{target}}.',
  'proxy.invalid':
    '"{{text}}" is not a proxy. Write http://, https:// or socks5://, then host:port.',

  'dav.invalidHost': '{{host}} is not a valid host.',
  'dav.folderMissing': 'The folder of {{displayPath}} is missing.',
  'dav.tooLarge': '{{displayPath}} is larger than the server allows.',
  'dav.locked': '{{displayPath}} is locked by someone else.',
  'dav.status': 'The server answered with HTTP {{status}} for {{displayPath}}.',
  'dav.notWebdav':
    'The server answered with HTTP {{status}} for {{displayPath}}. Is this a WebDAV address?',
  'dav.moved': '{{host}} redirects to {{origin}}. Use that address instead.',
} as const;
