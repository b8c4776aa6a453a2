// Runs vitest with Windows Node under Wine, and starts the servers that its tests ask for.
import { chmodSync, mkdirSync, mkdtempSync, openSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { exitStatus, start } from '../../../scripts/command.ts';
import { windowsNodeCommand } from '../../../scripts/setup/wine.ts';
import { serveLinuxCalls } from './linux-side.ts';

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'sluice-wine-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
// Some servers run as another user.
chmodSync(scratch, 0o755);
for (const name of ['calls', 'streams', 'temp']) mkdirSync(join(scratch, name));

const node = await windowsNodeCommand(scratch, {
  SLUICE_LINUX_CALLS: 'Z:\\tmp\\calls',
  SLUICE_STREAMS: 'Z:\\tmp\\streams',
  NODE_OPTIONS: '--require=Z:/mnt/test/windows/harness/streams.cjs',
  ...(process.env.SLUICE_TEST_TIER && { SLUICE_TEST_TIER: process.env.SLUICE_TEST_TIER }),
  ...(!process.stdout.isTTY && { NO_COLOR: '1' }),
});
process.env.TMPDIR = join(scratch, 'temp');
serveLinuxCalls(scratch);

// Windows Node cannot write to a Linux pipe, so its output goes through a file.
const log = join(scratch, 'output.log');
const output = openSync(log, 'a');
const vitest = start([...node, 'node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)], {
  stdio: [openSync(log, 'r'), output, output],
});
const tail = start(['tail', '--follow', '--lines=+1', `--pid=${vitest.pid}`, log]);
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => vitest.kill('SIGKILL'));
const [status] = await Promise.all([exitStatus(vitest), exitStatus(tail)]);
process.exit(status);
