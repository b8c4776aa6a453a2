import { readdir, readFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { errnoOf, toDiskError } from '../../../base/fs/errors.ts';
import { expandHome } from '../../../base/fs/file-names.ts';
import { wildcardToRegExp } from './host-patterns.ts';

export interface Directive {
  /** In lower case. */
  keyword: string;
  args: string[];
  /** The arguments as written, which is how a command is passed to the shell. */
  text: string;
  line: number;
}

const ARGUMENT = /(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"'])+/g;

/** Empty if there is no such file. Any other failure must not pass for an empty file. */
export async function readOptionalFile(file: string): Promise<string> {
  try {
    const bytes = await readFile(file);
    // Windows PowerShell writes UTF-16.
    return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(
      bytes,
    );
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EISDIR'].includes(errnoOf(error) ?? '')) return '';
    throw toDiskError(error, 'read', file);
  }
}

function splitArguments(text: string): string[] {
  const words: string[] = text.match(ARGUMENT) ?? [];
  const comment = words.findIndex((word) => word.startsWith('#'));
  // A backslash before any other character stays, as in a Windows path.
  const unquote = (word: string): string =>
    word.replace(
      /\\(["'\\ ])|"((?:\\.|[^"\\])*)"|'([^']*)'/g,
      (_, escaped?: string, double?: string, single?: string) =>
        escaped ?? double?.replace(/\\(["'\\])/g, '$1') ?? single ?? '',
    );
  return (comment < 0 ? words : words.slice(0, comment)).map(unquote);
}

export async function readDirectives(file: string): Promise<Directive[]> {
  return (await readOptionalFile(file)).split('\n').flatMap((whole, index) => {
    const [, keyword, text = ''] = /^(\w+)(?:\s*=\s*|\s+)(.*)$/.exec(whole.trim()) ?? [];
    if (keyword === undefined) return [];
    return { keyword: keyword.toLowerCase(), args: splitArguments(text), text, line: index + 1 };
  });
}

async function expandGlob(path: string): Promise<string[]> {
  if (!/[*?]/.test(path)) return [path];
  const name = basename(path);
  const pattern = wildcardToRegExp(name);
  const matches = (found: string): boolean =>
    pattern.test(found) && (name.startsWith('.') || !found.startsWith('.'));
  const paths: string[] = [];
  for (const folder of await expandGlob(dirname(path))) {
    const names = await readdir(folder).catch(() => []);
    paths.push(
      ...names
        .filter(matches)
        .sort()
        .map((found) => join(folder, found)),
    );
  }
  return paths;
}

/** The files that an `Include` line names. A relative path starts at `folder`. */
export async function includedFiles(args: string[], folder: string): Promise<string[]> {
  return (
    await Promise.all(args.map((arg) => expandGlob(resolve(folder, expandHome(arg)))))
  ).flat();
}
