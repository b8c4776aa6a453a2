import { safeFileName } from '../../base/fs/file-names.ts';
import type { ResponseHead } from '../../base/net/http-message.ts';
import { percentDecode } from '../../base/net/url.ts';
import { decodeName, dispositionName } from './content-disposition.ts';
import { extensionFor } from './media-types.ts';

type Headers = Pick<ResponseHead, 'headers'>;

/** It names the program that made the answer, not the answer. */
const SCRIPT_EXTENSION = /(?<=.)\.(php\d?|phtml|as[hmp]x|asp|axd|jspx?|cfm|f?cgi|pl|do|action)$/i;
/** The end of `2301.12345` is none, but that of a split archive is. */
const EXTENSION = /.\.(\d{3}|(?=\d*[a-z])[\w~+-]{1,16})$/i;
/** Absolute, or with a `.` or `..` in it. */
const PATH = /^(?:[a-z]:)?[/\\]|(?:^|[/\\])\.\.?[/\\]/i;

/** The name that a browser would give, made safe. */
export function nameOfResponse(response: Headers & { url: URL }): string {
  const offered = offeredName(response);
  if (offered) return offered;
  const type = mediaTypeOf(response);
  const name =
    lastSegment(response.url, charsetOf(response)) || (type === 'text/html' ? 'index' : 'download');
  const extension = extensionFor(type);
  if (!extension || (EXTENSION.test(name) && !SCRIPT_EXTENSION.test(name))) return name;
  return safeFileName(`${name.replace(SCRIPT_EXTENSION, '')}.${extension}`);
}

/** The name in `Content-Disposition`, or ''. */
export function offeredName(response: Headers): string {
  const disposition = response.headers.get('content-disposition');
  return disposition ? asOneName(dispositionName(disposition, charsetOf(response))) : '';
}

export function nameInLink(url: URL): string {
  return lastSegment(url, undefined);
}

export function mediaTypeOf({ headers }: Headers): string {
  return headers.get('content-type')?.split(/[;,]/, 1)[0]?.trim().toLowerCase() ?? '';
}

function charsetOf({ headers }: Headers): string | undefined {
  const both = `${headers.get('content-disposition') ?? ''};${headers.get('content-type') ?? ''}`;
  return /;\s*charset\s*=\s*["']?([\w-]+)/i.exec(both)?.[1];
}

function lastSegment({ pathname }: URL, charset: string | undefined): string {
  const last = withoutParameters(pathname.slice(pathname.lastIndexOf('/') + 1));
  return asOneName(last.includes('%') ? decodeName(percentDecode(last), charset) : last);
}

/** `a.zip;jsessionid=1` has a parameter, but `a;b.zip` has only a semicolon. */
function withoutParameters(segment: string): string {
  if (!segment.includes(';')) return segment;
  const [name = '', ...rest] = segment.split(';');
  return EXTENSION.test(segment) && !rest.join().includes('=') ? segment : name;
}

/** Of a path only the last part counts. Any other slash belongs to the name, as in `AC/DC`. */
function asOneName(name: string): string {
  return safeFileName(PATH.test(name) ? name : name.replace(/[/\\]/g, '_'));
}
