import { spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { commands } from '../../main/cli/commands/index.ts';
import { stageShellFiles } from '../../scripts/package/linux/shell-files.ts';
import { tempFolder, writeTree } from '../support/files.ts';

/** What is typed before Tab, and the line that results. */
const COMPLETIONS = {
  'sluice syn': 'sluice sync',
  'sluice get --fail-f': 'sluice get --fail-fast',
  'sluice sync --mode mi': 'sluice sync --mode mirror',
  'sluice ls --state=pa': 'sluice ls --state=paused',
  'sluice pause a': 'sluice pause all',
  'sluice location si': 'sluice location sign-in',
  'sluice get -i fi': 'sluice get -i file.txt',
  'sluice get -d f': 'sluice get -d folder',
  'sluice copy fi': 'sluice copy file.txt',
  'sluice get -j fi': 'sluice get -j fi',
  'sluice http://a.test/b --dry': 'sluice http://a.test/b --dry-run',
};

/** A folder with the files that the deb installs under `share/`, and some to complete. */
async function staged(): Promise<string> {
  const root = writeTree(tempFolder(), { 'file.txt': '', 'folder/inner': '' });
  await stageShellFiles(join(root, 'share'));
  return root;
}

test.for([
  { shell: 'bash --norc', setup: 'source share/bash-completion/completions/sluice' },
  {
    shell: 'zsh -f',
    setup: 'fpath=($PWD/share/zsh/vendor-completions $fpath); autoload compinit; compinit -u -D',
  },
  {
    shell: 'zsh -f',
    setup: 'autoload compinit; compinit -u -D; eval "$(<share/zsh/vendor-completions/_sluice)"',
  },
])('Tab completes commands, options and values in $shell: $setup', async ({ shell, setup }) => {
  const cwd = await staged();
  const env = { ...process.env, HOME: cwd, TERM: 'dumb' };
  const terminal = spawn('script', ['--quiet', '--command', `exec ${shell}`, '/dev/null'], {
    cwd,
    env,
  });
  onTestFinished(() => void terminal.kill('SIGKILL'));
  let screen = '';
  terminal.stdout.on('data', (chunk: Buffer) => (screen += chunk.toString()));
  async function type(keys: string): Promise<string | undefined> {
    screen = '';
    terminal.stdin.write(`${keys}\n`);
    await expect.poll(() => screen).toMatch(/RAN [^]*ready> /);
    return /RAN (.*?)\/?\r?\n/.exec(screen)?.[1];
  }
  // Keys that arrive before a prompt would bypass the line editor.
  await expect.poll(() => screen).not.toBe('');
  terminal.stdin.write(`PS1=ready'> '; sluice() { echo R''AN sluice "$@"; }; ${setup}; sluice\n`);
  await expect.poll(() => screen).toMatch(/RAN [^]*ready> /);
  for (const [typed, line] of Object.entries(COMPLETIONS))
    expect.soft(await type(`${typed}\t`)).toBe(line);
});

test('fish completes commands, options and values', async () => {
  const cwd = await staged();
  const queries = Object.keys(COMPLETIONS).map((typed) => `complete -C '${typed}'; echo END`);
  const script = ['source share/fish/vendor_completions.d/sluice.fish', ...queries].join('\n');
  const options = { cwd, env: { ...process.env, HOME: cwd }, encoding: 'utf8' } as const;
  const { stdout, stderr } = spawnSync('fish', ['--no-config', '--command', script], options);
  expect(stderr).toBe('');
  const answers = stdout.split('END\n');
  const lines = Object.keys(COMPLETIONS).map((typed, index) =>
    typed.replace(/\S+$/, (word) => answers[index]?.split(/\/?[\t\n]/)[0] || word),
  );
  expect(lines).toEqual(Object.values(COMPLETIONS));
});

test('the man page renders without warnings, and has every command and option', async () => {
  const input = gunzipSync(readFileSync(join(await staged(), 'share/man/man1/sluice.1.gz')));
  const { stdout, stderr } = spawnSync('groff', ['-man', '-ww', '-Tutf8', '-P-cbou', '-rLL=200n'], {
    input,
    encoding: 'utf8',
  });
  expect(stderr).toBe('');
  for (const [name, load] of Object.entries(commands)) {
    expect(stdout).toMatch(new RegExp(`^ +sluice ${name}\\S* \\[OPTION]`, 'm'));
    for (const [long, { help }] of Object.entries((await load()).command.docs.options)) {
      expect(stdout).toContain(`--${long}`);
      expect(stdout).toContain(help);
    }
  }
});
