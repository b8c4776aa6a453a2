import { messageOf, SluiceError } from '../../../shared/errors.ts';

const CERTIFICATE = /CERT|SELF_SIGNED|UNABLE_TO_(VERIFY|GET)|INVALID_(CA|PURPOSE)/;

export function systemCodeOf(error: unknown): string {
  const { code } = (error ?? {}) as { code?: unknown };
  return typeof code === 'string' ? code : '';
}

/** Names the cause of a failed socket. The original stays as the error's cause. */
export function toNetworkError(cause: unknown, host: string): SluiceError {
  if (cause instanceof SluiceError) return cause;
  const code = systemCodeOf(cause);
  const passing = { cause, retryable: true };
  if (code === 'ENOTFOUND') {
    return new SluiceError('host-not-found', `The host ${host} was not found. Check the address.`, {
      cause,
    });
  }
  if (code === 'EAI_AGAIN') {
    return new SluiceError(
      'host-not-found',
      `The name ${host} could not be looked up. Check the network.`,
      passing,
    );
  }
  if (code === 'ECONNREFUSED') {
    return new SluiceError('connection-refused', `${host} refused the connection.`, passing);
  }
  if (code === 'ETIMEDOUT')
    return new SluiceError('timeout', `Timed out: ${host} does not answer.`, passing);
  if (CERTIFICATE.test(code)) {
    return new SluiceError(
      'tls',
      `The certificate of ${host} cannot be trusted: ${messageOf(cause)}.`,
      { cause },
    );
  }
  if (/^(ERR_SSL|ERR_TLS|EPROTO)/.test(code)) {
    return new SluiceError(
      'tls',
      `No secure connection to ${host} could be kept (${code}).`,
      passing,
    );
  }
  return new SluiceError(
    'network',
    `The connection to ${host} failed (${code || messageOf(cause)}).`,
    passing,
  );
}

export function truncated(host: string): SluiceError {
  return new SluiceError(
    'truncated',
    `${host} closed the connection before the file was complete.`,
    { retryable: true },
  );
}

export function unanswered(host: string): SluiceError {
  return new SluiceError('network', `${host} closed the connection without an answer.`, {
    retryable: true,
  });
}
