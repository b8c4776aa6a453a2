import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll, beforeAll, test } from 'vitest';
import { Sandbox } from '../support/cli.ts';
import { expectWorkingCommand } from './command-checks.ts';
import { copySource, run } from './source-copy.ts';

const VERSION = '1.0.0';
const scratch = mkdtempSync(join(tmpdir(), 'sluice-npm-'));
const source = join(scratch, 'source');
// A user has the system's Node, and none of what `npm run` adds.
const PATH = (process.env.PATH ?? '')
  .split(delimiter)
  .filter((dir) => !dir.includes('node_modules'))
  .join(delimiter);
const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('npm_'));
const inSource = { cwd: source, env: { ...Object.fromEntries(inherited), PATH } };

beforeAll(async () => {
  await copySource(source, VERSION);
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@localhost'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Source']]) {
    await run('git', args, inSource);
  }
});
afterAll(() => rmSync(scratch, { recursive: true }));

test.for([
  { from: 'a git URL', address: async () => `git+file://${source}` },
  {
    from: 'npm pack',
    address: async () => join(source, await run('npm', ['pack', '-s'], inSource)),
  },
])("the command installs from $from and runs on the system's Node", async ({ address }) => {
  const box = await Sandbox.create();
  const prefix = join(box.root, 'prefix');
  const install = ['install', '--global', '--prefix', prefix, await address()];
  await run('npm', install, { ...inSource, cwd: box.root });
  box.program = ['env', '-u', 'NODE_PATH', `PATH=${PATH}`, join(prefix, 'bin/sluice')];
  await expectWorkingCommand(box, VERSION);
});
