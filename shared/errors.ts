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

/** Who asked for a login. */
export interface SignInNeed {
  origin: string;
  isProxy: boolean;
  wants: 'password' | 'token';
  /** The site's own name for what it protects, if it gave one. */
  realm: string;
  /** A login was sent, and was not accepted. */
  refused: boolean;
}

/** An error as it is stored and sent between processes. */
export interface ErrorInfo {
  code: ErrorCode;
  /** A sentence for people: what happened and what to do. */
  message: string;
  retryable: boolean;
  /** Set where signing in could cure it. */
  signIn?: SignInNeed | undefined;
}

export interface SluiceErrorOptions {
  retryable?: boolean;
  cause?: unknown;
  signIn?: SignInNeed | undefined;
}

export class SluiceError extends Error implements ErrorInfo {
  override readonly name = 'SluiceError';
  readonly code: ErrorCode;
  readonly retryable: boolean;
  readonly signIn: SignInNeed | undefined;

  constructor(code: ErrorCode, message: string, options: SluiceErrorOptions = {}) {
    super(message, { cause: options.cause });
    this.code = code;
    this.retryable = options.retryable ?? false;
    this.signIn = options.signIn;
  }

  static from(info: ErrorInfo): SluiceError {
    return new SluiceError(info.code, info.message, {
      retryable: info.retryable,
      signIn: info.signIn,
    });
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toErrorInfo(error: unknown): ErrorInfo {
  if (!(error instanceof SluiceError))
    return { code: 'internal', message: `Unexpected error: ${messageOf(error)}`, retryable: false };
  const { code, message, retryable, signIn } = error;
  return { code, message, retryable, ...(signIn && { signIn }) };
}

export function hasCode<Code extends ErrorCode>(
  error: unknown,
  ...codes: Code[]
): error is SluiceError & { code: Code } {
  return error instanceof SluiceError && (codes as ErrorCode[]).includes(error.code);
}
