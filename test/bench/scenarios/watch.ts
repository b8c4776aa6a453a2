import { execFileSync } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { millisecondsOf } from '../bench-engine.ts';
import { sluice } from '../contenders.ts';
import { startDaemon, untilQuiet } from '../daemon.ts';
import type { Gauge } from '../scenario.ts';
import { startSyncthingPair } from '../syncthing.ts';
import { median } from '../table.ts';
import { writeSource } from './sync.ts';

const FILES = 100_000;

/** Edits one file at a time, and counts the CPU until the watcher is idle again. */
async function timeEdits([source, target]: string[], names: string[], cpuSeconds: () => number) {
  const [cpu, wallMs]: number[][] = [[], []];
  for (const name of names) {
    await untilQuiet(cpuSeconds);
    const before = cpuSeconds();
    const content = `edited at ${Date.now()}`;
    await writeFile(join(source, name), content);
    const arrival = async () => {
      while ((await readFile(join(target, name), 'latin1').catch(() => '')) !== content)
        await delay(20);
    };
    wallMs.push(await millisecondsOf(arrival));
    await untilQuiet(cpuSeconds);
    cpu.push(cpuSeconds() - before);
  }
  return [`${median(cpu).toFixed(2)} CPU s`, `arrives in ${median(wallMs).toFixed(0)} ms`];
}

function prepare(dir: string, rounds: number) {
  const folders = [join(dir, 'source'), join(dir, 'target')];
  const names = [...writeSource(folders[0], FILES).keys()];
  const edited = Array.from({ length: rounds }, (_, round) => names[round * 1001]);
  return { folders, edited };
}

export const watchGauges: Gauge[] = [
  {
    name: 'watch-sluice',
    title: 'Watching 100,000 files: one edit',
    async measure(stage, rounds) {
      const { folders, edited } = prepare(stage.dir, rounds);
      const { command } = sluice('sync', ...folders, '--mode', 'mirror');
      const env = { SLUICE_HOME: join(stage.dir, 'home') };
      const usage = join(stage.dir, 'usage');
      const fullRun = async () => {
        execFileSync('time', ['-f', '%U %S', '-o', usage, ...command], {
          env: { ...process.env, ...env },
        });
        const [user, system] = (await readFile(usage, 'utf8')).split(' ').map(Number);
        return user + system;
      };
      await fullRun();
      const full = [];
      for (let round = 0; round < rounds; round++) full.push(await fullRun());
      const cpuSeconds = startDaemon(stage, [...command, '--watch'], env);
      return [
        ['a full run with no change', `${median(full).toFixed(2)} CPU s`],
        ['one edit', ...(await timeEdits(folders, edited, cpuSeconds))],
      ];
    },
  },
  {
    name: 'watch-syncthing',
    title: 'The same between two instances of Syncthing',
    async measure(stage, rounds) {
      const { folders, edited } = prepare(stage.dir, rounds);
      execFileSync('cp', ['--archive', ...folders]);
      const cpuSeconds = await startSyncthingPair(stage, folders);
      return [['one edit', ...(await timeEdits(folders, edited, cpuSeconds))]];
    },
  },
];
