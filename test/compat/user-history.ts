import {
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { LOCATION_LOGIN, LOGIN, numberedBlocks, PAUSED_AT } from './fixture-server.ts';
import { waitFor, type Installation } from './installation.ts';

export const FILM = numberedBlocks(12 << 20);

/** Whole seconds, which every file system and `utimes` keep exactly. */
export function writeDated(path: string, content: string | Buffer, day: number, mode = 0o644) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode });
  const time = new Date(Date.UTC(2026, 0, day));
  utimesSync(path, time, time);
}

/** Uses Sluice as a person would, to leave one of everything that it stores. */
export async function playUserHistory(user: Installation): Promise<void> {
  await changeSettings(user);
  await user.run(['login', user.url(''), '--user', LOGIN.user], LOGIN.password);
  const address = `dav://${LOCATION_LOGIN.user}@${user.server.host}/dav`;
  await user.run(['location', 'add', 'nas', address, '--secret'], LOCATION_LOGIN.password);
  await download(user);
  await copy(user);
  await syncBothWays(user);
  await mirror(user);
}

async function changeSettings(user: Installation): Promise<void> {
  const settings = {
    downloadDir: user.path('downloads'),
    maxTasks: '3',
    theme: 'dark',
    'retry.retries': '2',
    'rpc.port': '6900',
    userAgent: 'Fixture/1',
    queues: '[{"name":"night","maxTasks":1,"speedLimit":1000000}]',
  };
  for (const setting of Object.entries(settings)) await user.run(['settings', ...setting]);
}

async function download(user: Installation): Promise<void> {
  await user.run(['get', '-d', 'downloads', user.url('small.txt')]);
  await user.start(['get', '-d', 'downloads', user.url('missing.txt')]).ended;
  user.server.hangs = true;
  const large = ['get', '-d', 'downloads', '-x', '1', '-H', 'X-Key: 1', user.url('large.bin')];
  await interruptMidway(user, large, user.path('downloads'));
  user.server.hangs = false;
}

async function copy(user: Installation): Promise<void> {
  writeDated(user.path('videos/a.txt'), 'Copied before the pause.', 1);
  writeDated(user.path('videos/film.bin'), FILM, 1);
  const command = ['copy', 'videos', 'stick', '--limit', '1M'];
  await interruptMidway(user, command, user.path('stick/videos'));
}

function partialBytesIn(folder: string): number {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  const partial = names.find((name) => /\.bin\..*sluice-part$/.test(name));
  return partial ? statSync(join(folder, partial)).size : 0;
}

async function interruptMidway(user: Installation, args: string[], folder: string) {
  const { child, ended } = user.start(args);
  await waitFor(`sluice ${args[0]} to write`, () => partialBytesIn(folder) >= PAUSED_AT);
  child.kill('SIGINT');
  await ended;
}

async function syncBothWays(user: Installation): Promise<void> {
  const write = (path: string, text: string, day: number, mode?: number) =>
    writeDated(user.path(path), text, day, mode);
  for (const name of ['report.txt', 'todo.txt', 'old.txt', 'steady.txt', 'Ideas/café.txt'])
    write(`laptop/${name}`, `First ${name}`, 1);
  write('laptop/private.txt', 'Only for me', 1, 0o600);
  write('laptop/scratch.tmp', 'Excluded', 1);
  mkdirSync(user.path('laptop/Empty'));
  const options = ['--mode', 'two-way', '--exclude', '*.tmp', '--keep-versions', 'forever'];
  await user.run(['pairs', 'save', 'notes', 'laptop', 'drive', ...options]);
  await user.run(['sync', 'notes']);

  write('laptop/report.txt', 'Report from the laptop', 3);
  write('drive/report.txt', 'Report from the drive', 2);
  await user.run(['sync', 'notes']);

  write('laptop/todo.txt', 'Second todo.txt', 4);
  write('drive/new.txt', 'Added on the drive', 4);
  rmSync(user.path('laptop/old.txt'));
  renameSync(user.path('laptop/Ideas/café.txt'), user.path('laptop/Ideas/tea.txt'));
  await user.run(['sync', 'notes']);
}

/** Without a saved pair, and with a side that is only read. */
async function mirror(user: Installation): Promise<void> {
  const command = ['sync', 'photos', 'backup', '--mode', 'mirror', '--keep-versions', 'forever'];
  writeDated(user.path('photos/2025/a.jpg'), 'First a', 1);
  writeDated(user.path('photos/2025/b.jpg'), 'First b', 1);
  await user.run(command);
  writeDated(user.path('photos/2025/a.jpg'), 'Second a', 2);
  await user.run(command);
}
