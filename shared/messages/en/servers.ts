export const servers = {
  // What back ends declare, for the form and the flags
  'backend.host': 'Server',
  'backend.host.example': 'Host name and port, or a whole address',
  'backend.host.invalid': 'The address has no valid host and port.',
  'backend.user': 'User name',
  'backend.password': 'Password',
  'backend.noLogin': 'No login',
  'backend.optional': 'Optional',
  'backend.required': 'The field "{{field}}" is empty.',
  'backend.badPort': 'A port is a number from 1 to 65535.',
  'backend.sftp': 'SFTP',
  'backend.sftp.key': 'Key file',
  'backend.sftp.keyFile': 'Private key',
  'backend.sftp.keyFile.help': 'log in with this SSH key',
  'backend.sftp.passphrase': 'Passphrase',
  'backend.sftp.agent': 'SSH agent or default keys',
  'backend.davs': 'WebDAV',
  'backend.dav': 'WebDAV, unencrypted',
  'backend.token': 'Bearer token',
  'backend.token.secret': 'Token',
  'backend.token.help': 'log in with a Bearer token, which is read like a secret',
  'backend.oauth': 'OAuth 2',
  'backend.oauth.secret': 'Client secret',
  'backend.oauth.clientId': 'Client ID',
  'backend.oauth.clientId.help': 'log in with OAuth 2 as this client',
  'backend.oauth.authorizationUrl': 'Authorization address',
  'backend.oauth.authorizationUrl.help': "the OAuth provider's authorization endpoint",
  'backend.oauth.tokenUrl': 'Token address',
  'backend.oauth.tokenUrl.help': "the OAuth provider's token endpoint",
  'backend.oauth.scope': 'Scope',
  'backend.oauth.scope.help': 'the OAuth scope to ask for',
  'backend.oauth.redirectPort': 'Redirect port',
  'backend.oauth.redirectPort.example': 'Any',
  'backend.oauth.redirectPort.help': 'a fixed port for the OAuth redirect',
  'backend.oauth.redirectPort.hint':
    'Register http://127.0.0.1{{port}}/ with the provider as the redirect address.',
  'backend.oauth.needsHttps': 'An OAuth address must start with https://.',
  'backend.ftpes': 'FTP with explicit TLS',
  'backend.ftps': 'FTP with implicit TLS',
  'backend.ftp': 'FTP, unencrypted',
  'backend.s3': 'S3',
  'backend.s3.bucket': 'Bucket',
  'backend.s3.bucket.invalid':
    'An S3 address must name a bucket. Add the server as ?endpoint=https://host:port.',
  'backend.s3.endpoint': 'Endpoint',
  'backend.s3.endpoint.example': 'https://…, or empty for Amazon',
  'backend.s3.endpoint.help': 'the S3 server, unless it is Amazon',
  'backend.s3.endpoint.invalid':
    'An S3 endpoint must start with https:// or http://, and cannot contain a password.',
  'backend.s3.region': 'Region',
  'backend.s3.region.help': 'the S3 region',
  'backend.s3.profile': 'AWS profile',
  'backend.s3.profile.help': 'the AWS profile whose settings and credentials are used',
  'backend.s3.accessKey': 'Access key',
  'backend.s3.secretKey': 'Secret key',
  'backend.s3.chain': 'This computer’s AWS credentials',

  // Addresses and saved locations
  'address.tooLong': 'An address can have at most {{limit}} characters.',
  'address.unknownScheme': "A server's address starts with one of {{schemes}}.",
  'address.useDavs': 'For WebDAV, write davs:// instead of https://.',
  'address.useSftp': 'For an SSH server, write sftp:// or user@host:path.',
  'address.unknownOption': 'An {{scheme}}:// address takes only these options: {{options}}.',
  'address.badPath': 'A path on a server cannot contain "..", a NUL or an escaped "/".',
  'address.badLogin': 'A user name or password cannot contain a control character.',
  'address.passwordWithoutUser': 'A password needs a user name.',
  'address.malformed':
    'This is not a valid address. Write scheme://host/path or user@host:path, or start a local path with ./ or /.',
  'address.missingSlashes':
    'An address has two slashes after its scheme, as in {{scheme}}://host/path. Start a local path with ./ or /.',
  'address.scpPassword':
    'The form user@host:path takes no password. Write sftp://user:password@host/~/path.',
  'address.rsyncDaemon':
    'host::module names an rsync daemon, which Sluice does not support. For SFTP, write host:path.',
  'address.otherHome': "SFTP cannot look up another user's home folder. Write its full path.",
  'address.unknownName':
    'There is no saved location or known SSH host "{{name}}". For a new server, write user@{{name}}:path. Start a local path with ./ or /.',
  'address.didYouMean':
    'There is no saved location "{{name}}". Did you mean "{{similar}}"? For an SSH server, write user@{{name}}:path.',
  'address.anonymous': "This request may not use this computer's logins.",
  'address.noMirrors': 'Only an http or https download can have mirrors.',
  'address.noOwnProxy':
    'Only an http or https download can have its own proxy. Set the proxy in the settings.',
  'address.noOwnCertificates': 'Only an http or https download can have its own certificates.',
  'location.unknown': 'There is no saved location "{{name}}".',
  'location.exists': 'A location named "{{name}}" already exists.',
  'location.badName':
    'A name has 2 to 64 letters and digits, with spaces, dots, dashes or underscores between them.',
  'location.wrongMethod': 'A {{scheme}}:// location cannot log in by {{method}}.',
  'location.lineBreakInSecret': 'A password cannot contain a line break.',
  'oauth.notUsed': '{{name}} does not use OAuth.',
  'oauth.notStarted': 'No sign-in to {{name}} was started.',

  // Any server
  'location.closing': 'Sluice is shutting down.',
  'server.notFound': '{{displayPath}} does not exist.',
  'server.denied': 'The server denied access to {{displayPath}}.',
  'server.full': 'The server has no space for {{displayPath}}. Free some space, then retry.',
  'server.mayBeFull': 'Its disk may be full.',
  'server.failed': 'The server reported an error for {{displayPath}}: {{words}}.',
  'server.unsupported': 'The server does not support this operation on {{displayPath}}.',
  'server.noLinks': 'The server cannot store {{displayPath}} as a symbolic link.',
  'server.notEmpty': 'The folder {{displayPath}} may not be empty.',
  'server.fileInTheWay':
    'The folder {{displayPath}} cannot be created because a file is in the way.',
  'server.unfitName':
    'The server does not allow the name of {{displayPath}}. Rename it without unusual characters or a space or dot at either end.',
  'server.wrongSize':
    'The server stored {{found, number}} of the {{sent, number}} bytes sent for {{displayPath}}.',
  'server.endedEarly': 'The server ended the upload of {{displayPath}} early.',
  'server.loginRefused': '{{host}} did not accept the login.',
  'server.userRefused': '{{host}} did not accept the login of {{user}}.',
  'server.said': 'It said: {{words}}.',
  'server.needsRename':
    'Sluice uploads under a temporary name and renames the finished file, so the server must allow renaming.',
  'listing.unreadable': 'The listing of {{displayPath}} cannot be read. {{reason}}',
  'listing.incomplete': 'It is incomplete.',
  'listing.tooLong': 'It is too long.',
  'listing.badLine': 'It has an unrecognised line: "{{line}}".',
  'listing.otherFolders': 'It includes entries of other folders.',
  'listing.notAFolder': 'It is incomplete, or the path is not a folder.',
  'listing.truncated':
    'The server truncated it ("{{words}}"). Raise its limit (LimitRecursion in Pure-FTPd), or split the folder.',
  'listing.noSize': 'The server gives no size for "{{name}}" in {{folder}}.',
  'listing.noDetails': 'The server gives no details of "{{name}}" in {{folder}} (HTTP {{status}}).',
  'listing.badName': '{{folder}} lists {{name}}, which is not a valid file name. It was left out.',
  'listing.duplicate': '{{folder}} lists {{name}} more than once. It was left out.',

  // SFTP
  'ssh.closed': 'The connection to {{host}} was closed.',
  'ssh.failed': 'The SSH connection to {{host}} failed.',
  'ssh.handshakeFailed':
    'The SSH handshake with {{host}} failed. It may support only outdated algorithms.',
  'ssh.noSftp': '{{host}} does not support SFTP.',
  'ssh.onlySftp': 'Only an SFTP server has a host key.',
  'ssh.checkLogin': 'Check the user name, and the password or key.',
  'ssh.publicKey': '{{file}} is a public key. Choose the private one.',
  'ssh.needsPassphrase': 'The passphrase for {{file}} is missing or wrong.',
  'ssh.notAKey': '{{file}} is not a key in the OpenSSH, PEM or PuTTY format.',
  'ssh.unknownKey':
    '{{host}} is an unknown server. Its {{type}} key is {{fingerprint}}. If that is right, accept it under Locations or with "sluice location trust sftp://{{destination}}".',
  'ssh.revokedKey': 'The key of {{host}} is revoked in line {{line}} of {{file}}.',
  'ssh.changedKey':
    'The key of {{host}} has changed to {{fingerprint}}, so it may be an impostor. If the server was reinstalled, remove line {{line}} of {{file}}.',
  'ssh.otherKey': 'The key of {{host}} is {{actual}}, not {{expected}}. It was not accepted.',
  'ssh.badPort': 'Line {{line}} of {{file}} has no valid port.',
  'ssh.includeLoop': 'Line {{line}} of {{file}} nests Include too deeply.',
  'ssh.unknownMatch':
    'Line {{line}} of {{file}} may set a proxy, but Sluice cannot evaluate its Match condition, so it did not connect.',
  'ssh.unsafeUser':
    'The user name "{{user}}" cannot be passed to a command from the SSH configuration.',
  'ssh.badJump': '"{{jump}}" in ProxyJump is not a valid host.',
  'ssh.jumpLoop': 'The ProxyJump settings for {{host}} form a loop.',
  'ssh.jumpFailed': 'The jump host did not connect to {{host}}.',
  'ssh.proxyCommandEnded': 'The ProxyCommand for {{host}} ended. Its output: {{words}}.',

  // OAuth
  'oauth.portTaken': 'Port {{port}}, which the sign-in needs, is in use.',
  'oauth.timedOut': 'The sign-in was not finished in time.',
  'oauth.refused': 'The provider refused the sign-in: {{words}}.',
  'oauth.notSignedIn': 'This location is not signed in.',
  'oauth.expired': 'The sign-in has expired.',
  'oauth.howToSignIn': 'Sign in under Locations, or with "sluice location sign-in NAME".',
  'oauth.busy': '{{host}} cannot issue a token right now (HTTP {{status}}).',
  'oauth.noToken': '{{host}} did not issue a token ({{reason}}).',
  'oauth.cancelled': 'The sign-in was cancelled.',

  // FTP
  'ftp.busy': '{{host}} is busy: {{words}}.',
  'ftp.interrupted': '{{host}} interrupted the transfer: {{words}}.',
  'ftp.noTls': '{{host}} does not support TLS, so no login was sent.',
  'ftp.noPassive':
    '{{host}} does not support passive mode, and Sluice does not support active FTP.',
  'ftp.unreadable': '{{displayPath}} does not exist, or you do not have permission to read it.',

  // WebDAV
  'dav.checkLogin': 'Check the user name, and the password or token.',
  'dav.badGateway':
    'The server answered with HTTP 502 when asked to move a file to {{displayPath}}. If it is behind a reverse proxy, the proxy must rewrite the Destination header.',

  // S3
  's3.checkLogin': 'Check the access key and its secret.',
  's3.noCredentials': 'No AWS credentials could be loaded.',
  's3.badProfile': 'No AWS credentials could be loaded for the profile "{{profile}}".',
  's3.noBucket': 'The bucket {{bucket}} does not exist.',
  's3.archived':
    '{{displayPath}} is in an archive storage class, such as Glacier. Restore it before it can be read, moved or kept as a version.',
  's3.unconfirmed': 'The server reported success, but did not store {{displayPath}}.',
  's3.badAnswer':
    "The server's answer for {{displayPath}} could not be read. Is this an S3 endpoint?",
  'hostKey.notAccepted': 'The key was not accepted.',
} as const;
