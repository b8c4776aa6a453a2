import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { CHECKOUT } from '../../scripts/checkout.ts';
import { condaProgram } from '../../scripts/setup/conda.ts';

test('actionlint accepts the release workflow', async () => {
  const result = spawnSync(await condaProgram('actionlint'), ['.github/workflows/release.yml'], {
    cwd: CHECKOUT,
    encoding: 'utf8',
  });
  expect(result).toMatchObject({ status: 0, stdout: '' });
});
