import { spawnSync } from 'node:child_process';
import { mkdir, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CHECKOUT } from '../../scripts/checkout.ts';

/** A file, what it imports, and the rule that forbids that. */
const IMPORTS: [file: string, imports: string, rule?: string][] = [
  ['shared/leaf.ts', 'zod'],
  ['main/engine/leaf.ts', '../../shared/leaf.ts'],
  ['main/base/leaf.ts', '../../shared/leaf.ts'],
  ['main/engine/core/leaf.ts', '../../base/leaf.ts'],
  ['main/engine/queue/leaf.ts', '../core/leaf.ts'],
  ['main/engine/tasks/copy/leaf.ts', '../../queue/leaf.ts'],
  ['main/engine/tasks/add/leaf.ts', '../copy/leaf.ts'],
  ['main/engine/engine.ts', './tasks/add/leaf.ts'],
  ['main/control/leaf.ts', '../engine/engine.ts'],
  ['main/cli/leaf.ts', 'node:fs'],
  ['main/cli/inner.ts', './leaf.ts'],
  ['main/desktop/leaf.ts', 'electron'],
  ['preload/leaf.ts', 'electron'],
  ['renderer/leaf.ts', '../shared/leaf.ts'],
  ['renderer/inner.ts', './leaf.ts'],
  ['test/leaf.ts', 'node:fs'],
  ['shared/node.ts', 'node:fs', 'node-only-in-main'],
  ['shared/electron.ts', 'electron', 'electron-only-in-desktop'],
  ['shared/engine.ts', '../main/engine/leaf.ts', 'shared-imports-no-layer'],
  ['main/engine/electron.ts', 'electron', 'electron-only-in-desktop'],
  ['main/engine/control.ts', '../control/leaf.ts', 'engine-imports-no-client'],
  ['main/engine/test.ts', '../../test/leaf.ts', 'source-imports-no-tooling'],
  ['main/engine/missing.ts', './nowhere.ts', 'imports-resolve'],
  ['main/engine/hen.ts', './egg.ts'],
  ['main/engine/egg.ts', './hen.ts', 'no-cycles'],
  ['main/engine/core/queue.ts', '../queue/leaf.ts', 'engine-imports-point-down'],
  ['main/engine/queue/entry.ts', '../leaf.ts', 'engine-imports-point-down'],
  ['main/engine/tasks/sync/copy.ts', '../copy/leaf.ts', 'task-kinds-are-independent'],
  ['main/engine/unlisted/leaf.ts', '../core/leaf.ts', 'engine-folders-are-listed'],
  ['main/cli/queue.ts', '../engine/queue/leaf.ts', 'clients-use-the-engine-entry'],
  ['main/base/control.ts', '../control/leaf.ts', 'base-imports-only-shared'],
  ['main/cli/desktop.ts', '../desktop/leaf.ts', 'clients-are-not-imported'],
  ['renderer/node.ts', 'node:fs', 'node-only-in-main'],
  ['renderer/electron.ts', 'electron', 'electron-only-in-desktop'],
  ['renderer/engine.ts', '../main/engine/leaf.ts', 'window-imports-only-shared'],
  ['renderer/preload.ts', '../preload/leaf.ts', 'window-imports-only-shared'],
];

test('the layer rules catch each forbidden import, even of a type, and no other', async () => {
  const project = await mkdtemp(join(tmpdir(), 'sluice-layers-'));
  onTestFinished(() => rm(project, { recursive: true }));
  await symlink(join(CHECKOUT, 'node_modules'), join(project, 'node_modules'));
  for (const [file, imports] of IMPORTS) {
    await mkdir(dirname(join(project, file)), { recursive: true });
    await writeFile(join(project, file), `import type * as imported from '${imports}';`);
  }

  const { status, stdout } = spawnSync(
    join(CHECKOUT, 'node_modules/.bin/depcruise'),
    ['--config', join(CHECKOUT, '.dependency-cruiser.js'), 'shared', 'main', 'preload', 'renderer'],
    { cwd: project, encoding: 'utf8', env: { ...process.env, NO_COLOR: '1' } },
  );

  const found = [...stdout.matchAll(/error (\S+): (\S+)/g)].map(
    ([, rule, file]) => `${file} ${rule}`,
  );
  const expected = IMPORTS.flatMap(([file, , rule]) => (rule ? [`${file} ${rule}`] : []));
  expect(found.sort()).toEqual(expected.sort());
  expect(status).not.toBe(0);
});
