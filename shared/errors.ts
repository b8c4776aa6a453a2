import { inEnglish, msg, type Message } from './messages/message.ts';

/** Stable names for what went wrong. Scripts depend on them: add codes, never rename one. */
export const ERROR_CODES = [
  // The request
  'invalid-input',
  'limit-exceeded',
  'unknown-task',
  'unknown-item',
  'unsupported',
  // The network and the server
  'timeout',
  'network',
  'offline',
  'host-not-found',
  'connection-refused',
  'tls',
  'proxy',
  'too-many-redirects',
  'auth-required',
  'forbidden',
  'not-found',
  'server-busy',
  'http-status',
  'bad-response',
  'link-expired',
  'web-page',
  'too-slow',
  'host-key-unknown',
  'host-key-changed',
  // The content
  'truncated',
  'source-changed',
  'target-changed',
  'checksum-mismatch',
  // The disk
  'disk-full',
  'folder-missing',
  'permission-denied',
  'invalid-name',
  'destination-exists',
  'copy-into-itself',
  'files-failed',
  'io',
  // Syncing
  'root-changed',
  'roots-overlap',
  'mass-delete',
  'name-clash',
  // Sluice itself
  'update-failed',
  'worker-crashed',
  'database-newer',
  'engine-closed',
  'internal',
] as const;
export type ErrorCode = (typeof ERROR_CODES)[number];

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
  /** What happened and what to do, in English. No logic may depend on it. */
  message: string;
  /** The message as a catalogue key and parameters. Rows of earlier releases have none. */
  template?: Message | undefined;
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
  readonly template: Message;
  readonly retryable: boolean;
  readonly signIn: SignInNeed | undefined;

  constructor(code: ErrorCode, template: Message, options: SluiceErrorOptions = {}) {
    super(inEnglish(template), { cause: options.cause });
    this.code = code;
    this.template = template;
    this.retryable = options.retryable ?? false;
    this.signIn = options.signIn;
  }

  static from(info: ErrorInfo): SluiceError {
    return new SluiceError(info.code, templateOf(info), {
      retryable: info.retryable,
      signIn: info.signIn,
    });
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For quoting one error inside another message. */
export function templateOf({ template, message }: ErrorInfo): Message {
  // A later release may have reworded or dropped the key since the row was stored.
  const isCurrent = template && inEnglish(template) === message;
  return isCurrent ? template : msg('verbatim', { text: message });
}

export function toErrorInfo(error: unknown): ErrorInfo {
  const { code, message, template, retryable, signIn } =
    error instanceof SluiceError
      ? error
      : new SluiceError('internal', msg('unexpected', { detail: messageOf(error) }));
  return { code, message, template, retryable, ...(signIn && { signIn }) };
}

export function hasCode<Code extends ErrorCode>(
  error: unknown,
  ...codes: Code[]
): error is SluiceError & { code: Code } {
  return error instanceof SluiceError && (codes as ErrorCode[]).includes(error.code);
}
