// Usage: npm run bench [-- [FAMILY|ROW|all]... [--rounds N] [--on memory|disk] [--dir DIR] [--beside CHECKOUT]]
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { availableParallelism, cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { oneOf, wholeNumber } from '../../main/cli/option-values.ts';
import { alignColumns } from '../../main/cli/output/columns.ts';
import { startNginx } from '../support/nginx.ts';
import { otherBuild } from './contenders.ts';
import { runRounds } from './measure.ts';
import type { Gauge, Row, Stage } from './scenario.ts';
import { families } from './scenarios/index.ts';
import { resultTable } from './table.ts';

const FOLDERS = { memory: '/dev/shm', disk: '/var/tmp' };
/** These run only when they are named. */
const LONG_FAMILIES = ['scale', 'watch', 'soak'];

function rowsNamed(name: string): (Row | Gauge)[] {
  const all = Object.values(families).flat();
  const usual = all.filter(
    (row) => !LONG_FAMILIES.some((family) => families[family]?.includes(row)),
  );
  const rows = name === 'all' ? usual : (families[name] ?? all.filter((row) => row.name === name));
  if (rows.length > 0) return rows;
  const known = Object.entries(families).map(
    ([family, members]) => `  ${family}: ${members.map((row) => row.name).join(', ')}`,
  );
  console.error(`There is no "${name}". The families and their rows:\n${known.join('\n')}`);
  process.exit(2);
}

async function runRow(row: Row | Gauge, rounds: number, parent: string): Promise<string> {
  const dir = await mkdtemp(join(parent, 'sluice-bench-'));
  const cleanUps = [() => rm(dir, { recursive: true, force: true, maxRetries: 10 })];
  const stage: Stage = {
    dir: join(dir, 'input'),
    async nginx(options) {
      const nginx = await startNginx({ ...options, root: stage.dir });
      stage.onEnd(() => nginx.stop());
      return nginx;
    },
    onEnd: (cleanUp) => void cleanUps.unshift(cleanUp),
  };
  try {
    await mkdir(stage.dir);
    if ('measure' in row) {
      const figures = await row.measure(stage, rounds);
      return alignColumns(figures.map(([label, ...rest]) => [`  ${label}`, ...rest])).join('\n');
    }
    const contest = await row.prepare(stage);
    if (values.beside)
      contest.contenders.push(otherBuild(contest.contenders[0], resolve(values.beside)));
    return resultTable(await runRounds(contest, Math.min(rounds, row.maxRounds ?? rounds), dir));
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '3' },
    on: { type: 'string', default: 'disk' },
    beside: { type: 'string' },
    dir: { type: 'string' },
  },
});
const rounds = wholeNumber(1, 1000)(values.rounds);
const folder = values.dir ?? FOLDERS[oneOf(['memory', 'disk'] as const)(values.on)];
const rows = new Set((positionals.length > 0 ? positionals : ['all']).flatMap(rowsNamed));

console.log(`${availableParallelism()} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
console.log(`${rounds} rounds in ${folder}`);
for (const row of rows) {
  console.log(`\n${row.title} (${row.name})`);
  try {
    console.log(await runRow(row, rounds, folder));
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  }
}
