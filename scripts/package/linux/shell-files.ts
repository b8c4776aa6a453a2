import { execFileSync } from 'node:child_process';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { CHECKOUT } from '../../checkout.ts';

/** Paths under /usr/share, each with the arguments that make the command print it. */
export const SHELL_FILES = {
  'bash-completion/completions/sluice': ['completions', 'bash'],
  'zsh/vendor-completions/_sluice': ['completions', 'zsh'],
  'fish/vendor_completions.d/sluice.fish': ['completions', 'fish'],
  'man/man1/sluice.1.gz': ['man'],
};

/** Writes the completions and the man page of the built command. */
export async function stageShellFiles(share: string): Promise<void> {
  for (const [name, args] of Object.entries(SHELL_FILES)) {
    const content = execFileSync(process.execPath, [join(CHECKOUT, 'bin/sluice.cjs'), ...args]);
    const path = join(share, name);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, name.endsWith('.gz') ? gzipSync(content, { level: 9 }) : content);
  }
}
