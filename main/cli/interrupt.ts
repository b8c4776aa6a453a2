import { EXIT } from './exit-status.ts';

// One Ctrl-C can arrive twice: from the terminal, and passed on by a launcher or by npm.
const ECHO_WINDOW_MS = 1000;

let graceful: AbortController | undefined;
let firstAt: number | undefined;

function onSignal(): void {
  firstAt ??= performance.now();
  if (!graceful || performance.now() - firstAt > ECHO_WINDOW_MS) process.exit(EXIT.interrupted);
  graceful.abort();
}

export function listenForInterrupts(): void {
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
}

/** From now on an interrupt aborts this signal, and only a second one ends the process. */
export function catchInterrupt(): AbortSignal {
  graceful ??= new AbortController();
  return graceful.signal;
}
