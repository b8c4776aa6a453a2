import { expect, test } from 'vitest';
import { BUILT_SLUICE, outcomes, Sandbox } from '../support/cli.ts';

const CONTROL_BUT_NEWLINE = /(?!\n)[\p{Cc}\u202e]/u;

test('keeps control characters in names away from the terminal', async () => {
  const box = await Sandbox.create();
  const source = box.write('a\x1b[2J\x9b\u202e\r.txt', 'text');
  const plain = await box.run('copy', source, `${source}.missing`, 'plain');
  const json = await box.run('copy', source, 'json', '--json');
  for (const { stdout, stderr } of [plain, json, await box.run('list')]) {
    expect(stdout).toContain('[2J');
    expect(stdout + stderr).not.toMatch(CONTROL_BUT_NEWLINE);
  }
  expect(outcomes(json)).toMatchObject([{ source }]);
});

test('finishes its work when the reader of its output has gone', async () => {
  const box = await Sandbox.create();
  const get = box.start(['get', box.serve('a.bin'), box.serve('b.bin'), '-j1']);
  get.child.stdout.destroy();
  get.child.stderr.destroy();
  expect(await get.ended).toMatchObject({ status: 0 });
  box.expectOnly('a.bin', 'b.bin');
});

test('prints nothing about success with --quiet', async () => {
  const box = await Sandbox.create();
  const result = await box.run('get', box.serve('a.bin'), box.serve('b.bin'), '--quiet');
  expect(result).toMatchObject({ status: 0, stdout: '', stderr: '' });
});

test('tells the user when a damaged database was set aside', async () => {
  const box = await Sandbox.create();
  await box.tasks();
  box.write('home/sluice.db', 'Not a database. '.repeat(500));
  const result = await box.run('list');
  expect(result.status).toBe(0);
  expect(result.stderr).toContain('damaged');
});

function startInTerminal(box: Sandbox, ...args: string[]) {
  const words = [...BUILT_SLUICE, ...args];
  const line = `TERM=xterm exec ${words.map((word) => `'${word}'`).join(' ')}`;
  box.program = ['script', '--quiet', '--return', '--command', line, '/dev/null'];
  const terminal = box.start([]);
  box.program = BUILT_SLUICE;
  return terminal;
}

test('shows the total as a share of the bytes, not of the files', async () => {
  const box = await Sandbox.create();
  const links = [box.serve('small.bin', 8 << 20), box.serveSlowly('large.bin')];
  const { output } = startInTerminal(box, 'get', '-x1', ...links);
  await expect.poll(() => output.stdout).toMatch(/ 2\d% +40\.0 MiB .* total, 1 of 2 finished/);
  expect(output.stdout).not.toMatch(/[3-9]\d% .* (total|so far),/);
});

test('shows no total percentage while a size is unknown', async () => {
  const box = await Sandbox.create();
  const links = [box.serve('a.bin', 8 << 20), box.serveSlowly('b.bin'), box.serve('c.bin')];
  const { output } = startInTerminal(box, 'get', '-j1', '-x1', ...links);
  await expect.poll(() => output.stdout).toMatch(/░ +\d+\.\d MiB .* so far, 1 of 3 finished/);
});

test('draws a bar on a terminal, and takes Ctrl-C from it', async () => {
  const box = await Sandbox.create();
  const terminal = startInTerminal(box, 'get', box.serveSlowly('slow.bin'));
  await expect.poll(() => terminal.output.stdout).toMatch(/░ +\d+% +32\.0 MiB .*\/s .*slow\.bin/);
  terminal.child.stdin.write('\x03');
  expect(await terminal.ended).toMatchObject({ status: 130 });
  expect(await box.tasks()).toMatchObject([{ state: 'paused' }]);
});
