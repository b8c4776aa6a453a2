import { SluiceError } from '../../../shared/errors.ts';
import { msg, type Message } from '../../../shared/messages/message.ts';

const CERTIFICATE = /CERT|SELF_SIGNED|UNABLE_TO_|INVALID_(CA|PURPOSE)|PATH_LENGTH|^UNSPECIFIED$/;

export function systemCodeOf(error: unknown): string {
  const { code } = (error ?? {}) as { code?: unknown };
  return typeof code === 'string' ? code : '';
}

/** Names the cause of a failed socket. The original stays as the error's cause. */
export function toNetworkError(cause: unknown, host: string): SluiceError {
  if (cause instanceof SluiceError) return cause;
  const code = systemCodeOf(cause);
  const transient = { cause, retryable: true };
  switch (code) {
    case 'ENOTFOUND':
      return new SluiceError('host-not-found', msg('net.hostNotFound', { host }), { cause });
    case 'EAI_AGAIN':
      return new SluiceError('host-not-found', msg('net.lookupFailed', { host }), transient);
    case 'ECONNREFUSED':
      return new SluiceError('connection-refused', msg('net.refused', { host }), transient);
    case 'ETIMEDOUT':
      return new SluiceError('timeout', msg('net.noAnswer', { host }), transient);
    case 'ENETUNREACH':
    case 'EHOSTUNREACH':
      return new SluiceError('network', msg('net.unreachable', { host }), transient);
    case 'ECONNRESET':
    case 'EPIPE':
    case '':
      return new SluiceError('network', msg('net.reset', { host }), transient);
  }
  const isProtocolError = /^(ERR_SSL|EPROTO)/.test(code);
  const lasting = isProtocolError
    ? handshakeProblem(opensslReason(cause), host)
    : certificateProblem(code, host);
  if (lasting) return new SluiceError('tls', lasting, { cause });
  return isProtocolError || code.startsWith('ERR_TLS')
    ? new SluiceError('tls', msg('tls.failed', { host, code }), transient)
    : new SluiceError('network', msg('net.failed', { host, code }), transient);
}

/** A failed write has only the code EPROTO, and OpenSSL's reason in its text. */
function opensslReason(error: unknown): string {
  return `${systemCodeOf(error)} ${String(error)}`.toUpperCase().replaceAll(' ', '_');
}

function handshakeProblem(reason: string, host: string): Message | undefined {
  if (reason.includes('CERTIFICATE_REQUIRED')) return msg('tls.clientCertificateNeeded', { host });
  if (/ALERT_(\w*CERTIFICATE|UNKNOWN_CA|ACCESS_DENIED)/.test(reason))
    return msg('tls.clientCertificateRefused', { host });
  if (/WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG/.test(reason))
    return msg('tls.notTls', { host });
  if (/UNSUPPORTED_PROTOCOL|PROTOCOL_VERSION|KEY_TOO_SMALL|UNSAFE_LEGACY/.test(reason))
    return msg('tls.outdated', { host });
  return reason.includes('HANDSHAKE_FAILURE') ? msg('tls.handshake', { host }) : undefined;
}

function certificateProblem(code: string, host: string): Message | undefined {
  if (code === 'CERT_HAS_EXPIRED') return msg('tls.expired', { host });
  if (code === 'CERT_NOT_YET_VALID') return msg('tls.notYetValid', { host });
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') return msg('tls.wrongName', { host });
  if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET)|UNTRUSTED/.test(code))
    return msg('tls.unknownIssuer', { host });
  return CERTIFICATE.test(code) ? msg('tls.invalid', { host, code }) : undefined;
}

export function truncated(host: string): SluiceError {
  return new SluiceError('truncated', msg('net.truncated', { host }), { retryable: true });
}

export function unanswered(host: string): SluiceError {
  return new SluiceError('network', msg('net.unanswered', { host }), { retryable: true });
}
