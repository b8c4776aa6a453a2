import type { SignInNeed } from '../../../shared/errors.ts';

/** Header names are lower case. Values are the raw bytes as Latin-1. */
export interface ResponseHead {
  status: number;
  headers: Map<string, string>;
  /** `Set-Cookie` values, which cannot be joined. */
  cookies: string[];
}

/**
 * Gets each chunk of a body. The chunk is only lent: its memory is reused once the call returns.
 * Returning a promise holds back the next chunk until it resolves.
 */
export type BodySink = (chunk: Buffer) => Promise<void> | undefined;

export interface Body {
  /** Resolves at the body's proper end. Rejects if it is cut short, or with what the sink throws. */
  consume(sink: BodySink): Promise<void>;
  /** The first bytes, without using them up: at least `bytes`, unless the body is shorter. */
  peek(bytes: number): Promise<Buffer>;
  /** Gives up the rest. A `consume` under way resolves. */
  close(): void;
}

export interface RawResponse extends ResponseHead {
  body: Body;
  /** With status 100: the server is waiting for the body of a streamed request. */
  upload?: Upload | undefined;
}

export interface HttpResponse extends RawResponse {
  /** Where the redirects led. It holds no login. */
  url: URL;
  /** Where they began. */
  requestedUrl: URL;
  /** Set on a 401 that signing in could cure. */
  signIn?: SignInNeed | undefined;
}

export interface Upload {
  /** The bytes are lent until it settles. False if the exchange ended first: see `finish`. */
  write(bytes: Uint8Array): Promise<boolean>;
  /** Ends the request, and waits for the head of the answer. */
  finish(): Promise<RawResponse>;
}

export type HeaderList = readonly (readonly [name: string, value: string])[];

/** One request to one server, with no redirects. */
export interface Exchange {
  /** Default: GET. */
  method?: string | undefined;
  url: URL;
  /** Values are raw bytes as Latin-1. */
  headers: HeaderList;
  /** With `stream`, the caller writes it to the `upload` of the answer. */
  body?: Uint8Array | 'stream' | undefined;
  signal: AbortSignal;
  /** The longest time without a byte. Time that the sink holds the body back does not count. */
  stallTimeoutMs: number;
}
