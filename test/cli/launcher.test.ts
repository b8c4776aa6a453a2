import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, mergeConfig } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { BUNDLES } from '../../scripts/bundles.ts';
import { CHECKOUT } from '../../scripts/checkout.ts';
import { outcomes, Sandbox } from '../support/cli.ts';

// A copy of its own, so that it neither needs nor disturbs the checkout's build.
const install = mkdtempSync(join(tmpdir(), 'sluice-install-'));
const launcher = join(install, 'bin/sluice.cjs');
const posingAsOld = join(install, 'old-node.cjs');
/** A machine need not have an old Node, so this one reports the versions of one. */
const OLD_NODE = [process.execPath, '--require', posingAsOld];

beforeAll(async () => {
  await build(mergeConfig(BUNDLES.main(), { build: { outDir: join(install, 'dist/main') } }));
  cpSync(join(CHECKOUT, 'bin'), join(install, 'bin'), { recursive: true });
  symlinkSync(join(CHECKOUT, 'node_modules'), join(install, 'node_modules'));
  const versions = "{ value: { ...process.versions, node: '20.18.0', napi: '9' } }";
  writeFileSync(posingAsOld, `Object.defineProperty(process, 'versions', ${versions});`);
});
afterAll(() => rmSync(install, { recursive: true }));

async function slowDownloadOnOldNode() {
  const box = await Sandbox.create();
  box.program = [...OLD_NODE, launcher];
  const get = box.start(['get', box.serveSlowly('slow.bin'), '--json'], { ownProcessGroup: true });
  await box.untilStarted('slow.bin');
  return { box, get };
}

test.for([
  { age: 'a current', node: [process.execPath] },
  { age: 'an old', node: OLD_NODE },
])('runs the built command on $age Node, with its input and exit status', async ({ node }) => {
  const box = await Sandbox.create();
  box.program = [...node, launcher];
  const get = box.start(['get', '-i', '-']);
  get.child.stdin.end(box.serve('a.bin'));
  expect(await get.ended).toMatchObject({ status: 0, stderr: '' });
  expect(await box.run('copy', '../served/a.bin', 'copy')).toMatchObject({ status: 0 });
  expect(box.isRight('a.bin') && box.isRight('copy/a.bin', 'a.bin')).toBe(true);
  expect(await box.run('get')).toMatchObject({ status: 2 });
});

test.for([
  { target: 'the launcher alone', sign: 1 },
  { target: 'both processes, as a terminal sends it', sign: -1 },
])('pauses on an interrupt to $target', async ({ sign }) => {
  const { get } = await slowDownloadOnOldNode();
  process.kill(sign * Number(get.child.pid), 'SIGINT');
  const result = await get.ended;
  expect(result.status).toBe(130);
  expect(outcomes(result)).toMatchObject([{ state: 'paused' }]);
});

test('takes the command down when the launcher is killed', async () => {
  const { box, get } = await slowDownloadOnOldNode();
  await get.stop('SIGKILL');
  expect(await box.tasks()).toMatchObject([{ state: 'waiting' }]);
});

test('says which Node it needs when there is no pinned one', async () => {
  const box = await Sandbox.create();
  mkdirSync(join(box.root, 'bin'));
  cpSync(launcher, join(box.root, 'bin/sluice.cjs'));
  box.program = ['env', '-u', 'NODE_PATH', ...OLD_NODE, join(box.root, 'bin/sluice.cjs')];
  const result = await box.run('list');
  expect(result.status).toBe(1);
  expect(result.stderr).toContain('Node 22.14 or later is needed, and this is Node 20.18.0');
});
