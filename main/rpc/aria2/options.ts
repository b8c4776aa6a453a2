import { parseChecksum } from '../../../shared/checksum.ts';
import { messageOf } from '../../../shared/errors.ts';
import { parseBytes } from '../../../shared/parse-bytes.ts';
import { readHeaderLines } from '../../../shared/header-lines.ts';
import { requireSafeHeaders } from '../../base/net/url.ts';
import type { Struct } from './call-params.ts';
import { RpcError } from './rpc-error.ts';

/** Throws an error that says what is wrong with the value. */
type Check = (value: string) => unknown;

const anyText: Check = () => undefined;

function matching(pattern: RegExp, expected: string): Check {
  return (value) => {
    if (!pattern.test(value)) throw new Error(`It must be ${expected}.`);
  };
}

function between(min: number, max: number): Check {
  return (value) => {
    if (/^\d+$/.test(value) && Number(value) >= min && Number(value) <= max) return;
    throw new Error(`It must be a whole number from ${min} to ${max}.`);
  };
}

const byteCount: Check = parseBytes;
const yesOrNo = matching(/^(true|false)$/, 'true or false');
const oneLine = matching(/^[^\0\r\n]*$/, 'one line');
const proxy = matching(
  /^(((https?|socks[45][ah]?):\/\/)?[^\s/]+\/?)?$/i,
  'the address of a proxy, such as http://HOST:PORT',
);

export function headersIn(lines: string): [string, string][] {
  return readHeaderLines(lines).map(({ header }) => {
    if (!header) throw new Error('Write each header as "Name: value".');
    return header;
  });
}

const ACCESS_CHECKS = {
  header: (lines) => requireSafeHeaders(headersIn(lines)),
  referer: oneLine,
  'user-agent': oneLine,
  'http-user': oneLine,
  'http-passwd': oneLine,
  'all-proxy': proxy,
  'all-proxy-user': oneLine,
  'all-proxy-passwd': oneLine,
  'http-proxy': proxy,
  'http-proxy-user': oneLine,
  'http-proxy-passwd': oneLine,
  'https-proxy': proxy,
  'https-proxy-user': oneLine,
  'https-proxy-passwd': oneLine,
} satisfies Record<string, Check>;

const CHECKS = {
  ...ACCESS_CHECKS,
  dir: anyText,
  out: anyText,
  gid: matching(/^(?!0{16})[\da-f]{16}$/i, '16 hexadecimal digits'),
  pause: yesOrNo,
  checksum: (value) => value === '' || parseChecksum(value),
  split: between(1, 1_000_000),
  'max-connection-per-server': between(1, 1_000_000),
  'max-download-limit': byteCount,
  'lowest-speed-limit': byteCount,
  'max-tries': between(0, 1_000_000),
  'retry-wait': between(0, 600),
  timeout: between(1, 600),
  'allow-overwrite': yesOrNo,
  'auto-file-renaming': yesOrNo,
  'select-file': matching(/^(\d+(-\d+)?(,|$))*$/, 'a list such as 1-3,5'),
  'max-concurrent-downloads': between(1, 1000),
  'max-overall-download-limit': byteCount,
} satisfies Record<string, Check>;

export type OptionName = keyof typeof CHECKS;
/** The options that Sluice acts on, as checked text. */
export type Options = Partial<Record<OptionName, string>>;
export const ACCESS_OPTIONS = Object.keys(ACCESS_CHECKS) as OptionName[];

/** Options that name a file or a program on this computer. */
const LOCAL =
  /^(on-.*|(load|save)-cookies|(ca-)?certificate|private-key|netrc-path|(input|torrent|metalink)-file|conf-path|log|save-session|server-stat-[io]f)$/;
/** Options whose result would be wrong if they were ignored. */
const UNSUPPORTED = /^(dry-run|parameterized-uri|hash-check-only|index-out)$/;

function textOf(name: string, value: unknown): string {
  if (name === 'header' && Array.isArray(value)) {
    return value.map((line) => textOf('', line)).join('\n');
  }
  if (['string', 'number', 'boolean'].includes(typeof value)) return String(value);
  throw new Error('It must be a string.');
}

/** Like aria2, this ignores unknown names: clients send many options that only tune aria2. */
export function readOptions(given: Struct): Options {
  const options: Options = {};
  for (const [name, value] of Object.entries(given)) {
    if (value === null) continue;
    try {
      if (Object.hasOwn(CHECKS, name)) {
        const text = textOf(name, value);
        const check: Check = CHECKS[name as OptionName];
        check(text);
        // aria2 reports sizes such as 50K in bytes.
        options[name as OptionName] = check === byteCount ? String(parseBytes(text)) : text;
      } else if (value !== '' && value !== 'false' && value !== false) {
        if (LOCAL.test(name)) throw new Error('Callers may not name local files or programs.');
        if (UNSUPPORTED.test(name)) throw new Error('Sluice does not support it.');
      }
    } catch (error) {
      throw new RpcError(
        `We encountered a problem while processing the option '--${name}'. ${messageOf(error)}`,
      );
    }
  }
  return options;
}
