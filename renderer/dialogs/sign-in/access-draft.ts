import type { Login } from '../../../shared/api/access.ts';
import type { AccessRequest } from '../../../shared/api/downloads.ts';

export interface LoginDraft {
  kind: 'none' | 'password' | 'token';
  user: string;
  password: string;
  token: string;
}

export interface AccessDraft extends LoginDraft {
  referrer: string;
  userAgent: string;
  proxy: string;
  headers: string;
  cookieFile: { name: string; text: string } | undefined;
}

export const NO_LOGIN: LoginDraft = { kind: 'none', user: '', password: '', token: '' };
export const NO_ACCESS: AccessDraft = {
  ...NO_LOGIN,
  ...{ referrer: '', userAgent: '', proxy: '', headers: '', cookieFile: undefined },
};

/** Undefined while its fields are empty. */
export function toLogin({ kind, user, password, token }: LoginDraft): Login | undefined {
  if (kind === 'token' && token.trim()) return { token: token.trim() };
  return kind === 'password' && (user || password) ? { user: user.trim(), password } : undefined;
}

/** Counted from 1; 0 if all lines are good. */
export function firstBadHeaderLine(text: string): number {
  return text.split('\n').findIndex((line) => !/^\s*([^\s:]+:|$)/.test(line)) + 1;
}

/** A line that is no header is passed on whole as a name, which the engine refuses. */
function toHeader(line: string): [string, string] {
  const colon = line.indexOf(':');
  return colon < 0 ? [`${line} `, ''] : [line.slice(0, colon).trim(), line.slice(colon + 1).trim()];
}

export function toAccessRequest(draft: AccessDraft): AccessRequest {
  const headers = draft.headers
    .split('\n')
    .filter((line) => line.trim())
    .map(toHeader);
  if (draft.referrer.trim()) headers.push(['Referer', draft.referrer.trim()]);
  if (draft.userAgent.trim()) headers.push(['User-Agent', draft.userAgent.trim()]);
  return {
    headers: headers.length > 0 ? headers : undefined,
    login: toLogin(draft),
    cookies: draft.cookieFile?.text,
    proxy: draft.proxy.trim() || undefined,
  };
}
