import { runOrExit } from './command.ts';
import { requireSystemPackages } from './setup/system-packages.ts';

await requireSystemPackages('testServers', 'bench');
await runOrExit([process.execPath, 'scripts/build.ts']);
await runOrExit([process.execPath, 'test/bench/main.ts', ...process.argv.slice(2)]);
