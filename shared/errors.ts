/** Stable names for what went wrong. Scripts depend on them: add codes, never rename one. */
export type ErrorCode =
  // The request
  | 'invalid-input'
  | 'limit-exceeded'
  | 'unknown-task'
  | 'unknown-item'
  | 'unsupported'
  // The network and the server
  | 'timeout'
  | 'network'
  | 'offline'
  | 'host-not-found'
  | 'connection-refused'
  | 'tls'
  | 'proxy'
  | 'too-many-redirects'
  | 'auth-required'
  | 'forbidden'
  | 'not-found'
  | 'server-busy'
  | 'http-status'
  | 'bad-response'
  | 'link-expired'
  | 'host-key-unknown'
  | 'host-key-changed'
  // The content
  | 'truncated'
  | 'source-changed'
  | 'target-changed'
  | 'checksum-mismatch'
  // The disk
  | 'disk-full'
  | 'folder-missing'
  | 'permission-denied'
  | 'invalid-name'
  | 'destination-exists'
  | 'copy-into-itself'
  | 'files-failed'
  | 'io'
  // Syncing
  | 'root-changed'
  | 'roots-overlap'
  | 'mass-delete'
  | 'name-clash'
  // Sluice itself
  | 'update-failed'
  | 'worker-crashed'
  | 'database-newer'
  | 'engine-closed'
  | 'internal';

/** An error as it is stored and sent between processes. */
export interface ErrorInfo {
  code: ErrorCode;
  /** A sentence for people: what happened and what to do. */
  message: string;
  retryable: boolean;
}

export interface SluiceErrorOptions {
  retryable?: boolean;
  cause?: unknown;
}

export class SluiceError extends Error implements ErrorInfo {
  override readonly name = 'SluiceError';
  readonly code: ErrorCode;
  readonly retryable: boolean;

  constructor(code: ErrorCode, message: string, options: SluiceErrorOptions = {}) {
    super(message, { cause: options.cause });
    this.code = code;
    this.retryable = options.retryable ?? false;
  }

  static from(info: ErrorInfo): SluiceError {
    return new SluiceError(info.code, info.message, { retryable: info.retryable });
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toErrorInfo(error: unknown): ErrorInfo {
  return error instanceof SluiceError
    ? { code: error.code, message: error.message, retryable: error.retryable }
    : { code: 'internal', message: `Unexpected error: ${messageOf(error)}`, retryable: false };
}

export function hasCode<Code extends ErrorCode>(
  error: unknown,
  ...codes: Code[]
): error is SluiceError & { code: Code } {
  return error instanceof SluiceError && (codes as ErrorCode[]).includes(error.code);
}
