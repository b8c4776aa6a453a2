import { ignore } from '../../../base/async/abort.ts';
import { spawn } from '../../../base/child-process.ts';

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

/** Takes an http(s) link. A failure goes unreported, since clients also show the link itself. */
export function openInBrowser(url: string): void {
  const [program = 'xdg-open', ...args] = OPENERS[process.platform] ?? [];
  // No opener has a console, and the browser could inherit the hidden state.
  spawn(program, [...args, url], { stdio: 'ignore', detached: true, windowsHide: false })
    .on('error', ignore)
    .unref();
}
