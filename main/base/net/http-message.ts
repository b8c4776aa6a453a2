/** Header names are lower case. Values are the raw bytes as Latin-1; repeated ones are joined. */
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
}

export type HeaderList = readonly (readonly [name: string, value: string])[];

/** One request to one server, with no redirects. */
export interface Exchange {
  /** Default: GET. */
  method?: 'GET' | 'HEAD' | undefined;
  url: URL;
  /** Values are raw bytes as Latin-1. */
  headers: HeaderList;
  signal: AbortSignal;
  /** The longest time without a byte. Time that the sink holds the body back does not count. */
  stallTimeoutMs: number;
}
