import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { app, net, protocol } from 'electron';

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

export function isOwnPage(url: string): boolean {
  return url.split('#')[0] === PAGE_URL;
}

/** Has to run before the app is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true } },
  ]);
}

export function servePage(): void {
  const folder = pathToFileURL(join(app.getAppPath(), 'dist/renderer')).href;
  protocol.handle(SCHEME, async (request) => {
    // Parsing resolves every "..", and file: addresses refuse an encoded slash.
    const file = await net.fetch(folder + new URL(request.url).pathname).catch(() => undefined);
    if (!file) return new Response(null, { status: 404 });
    const headers = new Headers(file.headers);
    headers.set('Content-Security-Policy', CONTENT_POLICY);
    return new Response(file.body, { headers });
  });
}
