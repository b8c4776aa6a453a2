import type { ClientCertificate, Login } from '../../../shared/api/access.ts';
import type { AccessRequest } from '../../../shared/api/downloads.ts';
import { readHeaderLines, type HeaderLine } from '../../../shared/header-lines.ts';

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
  certFile: string;
  keyFile: string;
  passphrase: string;
  cookieFile: { name: string; text: string } | undefined;
}

export const NO_LOGIN: LoginDraft = { kind: 'none', user: '', password: '', token: '' };
export const NO_ACCESS: AccessDraft = {
  ...NO_LOGIN,
  ...{ referrer: '', userAgent: '', proxy: '', headers: '', cookieFile: undefined },
  ...{ certFile: '', keyFile: '', passphrase: '' },
};

/** Undefined while its fields are empty. */
export function toLogin({ kind, user, password, token }: LoginDraft): Login | undefined {
  if (kind === 'token' && token.trim()) return { token: token.trim() };
  return kind === 'password' && (user || password) ? { user: user.trim(), password } : undefined;
}

/** Counted from 1; 0 if all lines are good. */
export function firstBadHeaderLine(text: string): number {
  return readHeaderLines(text).find(({ header }) => !header)?.number ?? 0;
}

/** A line that is no header is passed on whole as a name, which the engine refuses. */
function toHeader({ text, header }: HeaderLine): [string, string] {
  return header ?? [`${text} `, ''];
}

function toClientCertificate(draft: AccessDraft): ClientCertificate | undefined {
  const certFile = draft.certFile.trim();
  if (!certFile) return undefined;
  const [keyFile, passphrase] = [draft.keyFile.trim(), draft.passphrase];
  return { certFile, keyFile: keyFile || undefined, passphrase: passphrase || undefined };
}

export function toAccessRequest(draft: AccessDraft): AccessRequest {
  const headers = readHeaderLines(draft.headers).map(toHeader);
  if (draft.referrer.trim()) headers.push(['Referer', draft.referrer.trim()]);
  if (draft.userAgent.trim()) headers.push(['User-Agent', draft.userAgent.trim()]);
  return {
    headers: headers.length > 0 ? headers : undefined,
    login: toLogin(draft),
    clientCertificate: toClientCertificate(draft),
    cookies: draft.cookieFile?.text,
    proxy: draft.proxy.trim() || undefined,
  };
}
