import { aria2, sluice } from '../contenders.ts';
import { MIB, writePayload } from '../payloads.ts';
import type { Contest, Row, Stage } from '../scenario.ts';

/** One nginx for each set of directives, all serving the same file. */
async function contest(stage: Stage, ...servers: string[]): Promise<Contest> {
  const expected = new Map([['capped.bin', writePayload(stage.dir, 'capped.bin', 64 * MIB)]]);
  const links: string[] = [];
  for (const server of servers) links.push(`${(await stage.nginx({ server })).url}/capped.bin`);
  const withMirrors = links.flatMap((link, index) => (index === 0 ? [link] : ['--mirror', link]));
  return {
    expected,
    contenders: [sluice('get', '-x8', ...withMirrors), aria2('-x8', '-s8', ...links)],
  };
}

export const cappedRows: Row[] = [
  {
    name: 'capped-even',
    title: '64 MiB at 2 MiB/s a connection, 8 connections',
    prepare: (stage) => contest(stage, 'limit_rate 2m;'),
  },
  {
    name: 'capped-straggler',
    title: 'The same, with the request for the start of the file ten times slower',
    prepare: (stage) =>
      contest(stage, 'limit_rate 2m; if ($http_range !~ "^bytes=[1-9]") { set $limit_rate 205k; }'),
  },
  {
    name: 'capped-mirrors',
    title: 'The same from three mirrors, at 0.5, 2 and 4 MiB/s a connection',
    prepare: (stage) => contest(stage, 'limit_rate 512k;', 'limit_rate 2m;', 'limit_rate 4m;'),
  },
];
