import type { HeaderList } from './http-message.ts';

/**
 * What a browser sent about its own connection, cache or part of the file. In a download these
 * would cut the file short, or bring an answer without one.
 */
const BROWSER_STATE = new Set([
  'connection',
  'content-length',
  'expect',
  'http2-settings',
  'if-modified-since',
  'if-none-match',
  'if-range',
  'keep-alive',
  'proxy-connection',
  'range',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
]);

/** Leaves out what comes along when headers are copied from a browser's developer tools. */
export function withoutBrowserState(headers: HeaderList): HeaderList {
  return headers.filter(([given, value]) => {
    const name = given.toLowerCase();
    // A browser's list invites compression, which rules out resuming. One coding is a choice.
    if (name === 'accept-encoding') return !value.includes(',');
    return !name.startsWith(':') && !BROWSER_STATE.has(name);
  });
}
