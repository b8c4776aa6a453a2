export interface CallOptions {
  signal: AbortSignal;
  /** How long the server may stay silent. */
  timeoutMs: number;
}

/** How long an unused connection stays open. Servers and routers drop older ones unannounced. */
export const IDLE_MS = 20_000;
