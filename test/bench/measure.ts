import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { verifyOutput } from './payloads.ts';
import type { Contender, Contest } from './scenario.ts';

export interface Sample {
  /** Until the output is on the disk: the process, then `sync -f`. */
  wallSeconds: number;
  unflushedSeconds: number;
  cpuSeconds: number;
  peakBytes: number;
}

export const DIRECT_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/_proxy$/i.test(name)),
);

/** One process from start to exit, with a fresh data folder. A wrong output is no sample. */
async function measure(contender: Contender, contest: Contest, parent: string): Promise<Sample> {
  const dir = await mkdtemp(join(parent, 'run-'));
  const [out, usageFile] = [join(dir, 'out'), join(dir, 'usage')];
  const runOnce = async () => {
    // Node cannot read a child's resource usage; GNU time can.
    const child = spawn('time', ['-f', '%U %S %M', '-o', usageFile, ...contender.command], {
      cwd: out,
      env: { ...DIRECT_ENV, SLUICE_HOME: join(dir, 'home'), ...contender.env },
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    const [status] = (await once(child, 'exit')) as [number | null];
    if (status !== 0) throw new Error(`It ended with status ${status}.`);
  };
  try {
    await mkdir(out);
    if (contest.repeated) await runOnce();
    contest.change?.();
    // What earlier steps wrote must not be charged to this run.
    execFileSync('sync');
    const startedAt = performance.now();
    await runOnce();
    const unflushedSeconds = (performance.now() - startedAt) / 1000;
    execFileSync('sync', ['-f', contest.outputDir ?? out]);
    const wallSeconds = (performance.now() - startedAt) / 1000;
    await verifyOutput(contest.outputDir ?? out, contest.expected);
    const usage = (await readFile(usageFile, 'utf8')).split(' ').map(Number);
    const [user = NaN, system = NaN, peakKib = NaN] = usage;
    return { wallSeconds, unflushedSeconds, cpuSeconds: user + system, peakBytes: peakKib * 1024 };
  } catch (cause) {
    throw new Error(`The run of ${contender.name} under GNU time failed.`, { cause });
  } finally {
    contest.restore?.();
    await rm(dir, { recursive: true, force: true });
    if (contest.outputDir) await empty(contest.outputDir);
  }
}

async function empty(folder: string): Promise<void> {
  for (const name of await readdir(folder)) await rm(join(folder, name), { recursive: true });
}

/** Contenders take turns and rotate who goes first, so a slow spell of the machine hits all. */
export async function runRounds(
  contest: Contest,
  rounds: number,
  dir: string,
): Promise<Map<string, Sample[]>> {
  const { contenders } = contest;
  const samples = new Map(contenders.map(({ name }): [string, Sample[]] => [name, []]));
  for (let round = 0; round < rounds; round++) {
    const first = round % contenders.length;
    for (const contender of [...contenders.slice(first), ...contenders.slice(0, first)]) {
      samples.get(contender.name)?.push(await measure(contender, contest, dir));
    }
  }
  return samples;
}
