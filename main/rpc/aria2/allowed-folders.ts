import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { EngineClient } from '../../../shared/api/index.ts';
import { requireRelativeName } from '../../base/fs/file-names.ts';
import { liesWithin } from '../../base/fs/folders.ts';
import { RpcError } from './rpc-error.ts';

export interface FolderRules {
  /** Where callers may write, beside the download folder. Asked at every call. */
  folders: () => string[];
  /** What a relative `dir` starts from. Default: the download folder. */
  base?: string;
  /** A sentence that tells the user how to allow another folder. */
  howToAllow: string;
}

/** Decides where callers may write. */
export class AllowedFolders {
  readonly #engine: EngineClient;
  readonly #home: string;
  readonly #rules: FolderRules;

  constructor(engine: EngineClient, home: string, rules: FolderRules) {
    this.#engine = engine;
    this.#home = home;
    this.#rules = rules;
  }

  /** The full path of `dir`, or else of the download folder, if `name` may be written in it. */
  async admit(dir: string | undefined, name?: string): Promise<string> {
    const { downloadDir } = await this.#engine.call('settings.get', {});
    if (dir?.includes('\0')) throw new RpcError('A folder name cannot contain a NUL character.');
    const folder = dir === undefined ? downloadDir : resolve(this.#rules.base ?? downloadDir, dir);
    const target = name === undefined ? folder : join(folder, requireRelativeName(name));
    const roots = [downloadDir, ...this.#rules.folders()].filter((root) => isAbsolute(root));
    let refusal = `Callers may write only under ${[...new Set(roots)].join(', ')}`;
    for (const root of roots) {
      // The engine makes both the folder and what the name adds to it.
      if (!(await liesWithin(folder, root)) || !(await liesWithin(target, root))) continue;
      const reason = await this.#reasonAgainst(target, root);
      if (!reason) return folder;
      refusal = reason;
    }
    throw new RpcError(`${target} is not allowed. ${refusal}. ${this.#rules.howToAllow}`);
  }

  /** An allowed folder is often the home folder, where hidden configuration files can run programs. */
  async #reasonAgainst(target: string, root: string): Promise<string | undefined> {
    if (await liesWithin(target, this.#home)) {
      const isSetApart =
        (await liesWithin(root, this.#home)) && !(await liesWithin(this.#home, root));
      if (!isSetApart) return "It is inside Sluice's data folder";
    }
    const isHidden = relative(root, target)
      .split(sep)
      .some((part) => part.startsWith('.') && part !== '..');
    return isHidden ? 'Callers may not write hidden files or into hidden folders' : undefined;
  }
}
