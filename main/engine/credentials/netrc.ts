import type { PasswordLogin } from '../../base/net/http-auth.ts';

export interface Netrc {
  machines: Map<string, PasswordLogin>;
  /** The `default` entry. */
  fallback?: PasswordLogin;
}

const VALUE_KEYWORDS = new Set(['machine', 'login', 'password', 'account']);

/** The first entry for a machine counts. Quoted values are read as curl reads them. */
export function parseNetrc(text: string): Netrc {
  const netrc: Netrc = { machines: new Map() };
  let entry: PasswordLogin = { user: '', password: '' };
  let keyword: string | undefined;
  let inMacro = false;
  for (const line of text.split(/\r\n?|\n/)) {
    inMacro &&= line.trim() !== '';
    for (const [bare, quoted] of inMacro ? [] : line.matchAll(/"((?:[^"\\]|\\.)*)"|\S+/g)) {
      if (keyword === undefined) {
        inMacro = bare === 'macdef';
        if (inMacro || bare.startsWith('#')) break;
        if (bare === 'default') netrc.fallback = entry = { user: '', password: '' };
        if (VALUE_KEYWORDS.has(bare)) keyword = bare;
        continue;
      }
      const value = quoted?.replace(/\\(.)/g, '$1') ?? bare;
      if (keyword === 'login') entry.user = value;
      if (keyword === 'password') entry.password = value;
      if (keyword === 'machine') {
        entry = { user: '', password: '' };
        if (!netrc.machines.has(value.toLowerCase()))
          netrc.machines.set(value.toLowerCase(), entry);
      }
      keyword = undefined;
    }
  }
  return netrc;
}
