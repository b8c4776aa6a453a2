import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { app, protocol } from 'electron';

// A scheme of its own gives the page an origin and headers, and none of file:'s reach into the disk.
const SCHEME = 'sluice-window';
const DEV_SERVER = app.isPackaged ? undefined : process.env.SLUICE_DEV_SERVER;
export const PAGE_URL = DEV_SERVER ?? `${SCHEME}://app/index.html`;

const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  // react-aria positions things with style attributes.
  "style-src-attr 'unsafe-inline'",
  "img-src 'self'",
  "font-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

export function isOwnPage(url: string): boolean {
  return url.split('#')[0] === PAGE_URL;
}

/** Has to run before the app is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
}

export function servePage(): void {
  const folder = pathToFileURL(join(app.getAppPath(), 'dist/renderer')).href;
  protocol.handle(SCHEME, async (request) => {
    try {
      // Parsing resolves every "..", and file: addresses refuse an encoded slash.
      const file = new URL(folder + new URL(request.url).pathname);
      const type = CONTENT_TYPES[extname(file.pathname)] ?? 'application/octet-stream';
      // Not `net.fetch`, whose first answer is slow enough to delay the first paint.
      return new Response(await readFile(file), {
        headers: { 'Content-Type': type, 'Content-Security-Policy': CONTENT_POLICY },
      });
    } catch {
      return new Response(null, { status: 404 });
    }
  });
}
