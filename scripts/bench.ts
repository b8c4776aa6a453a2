import { delimiter, dirname } from 'node:path';
import { runOrExit } from './command.ts';
import { condaProgram } from './setup/conda.ts';
import { requireSystemPackages } from './setup/system-packages.ts';

await requireSystemPackages('testServers', 'bench');
// Debian's builds of the peers are years old.
for (const peer of ['aria2c', 'curl', 'rclone', 'rsync', 'syncthing'] as const) {
  process.env.PATH = [dirname(await condaProgram(peer)), process.env.PATH].join(delimiter);
}
await runOrExit([process.execPath, 'scripts/build.ts']);
await runOrExit([process.execPath, 'test/bench/main.ts', ...process.argv.slice(2)]);
