// The window's code is replaced in place; a change to anything else restarts the app.
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import react from '@vitejs/plugin-react';
import { build, createServer, mergeConfig, type Plugin } from 'vite';
import { BUNDLES } from './bundles.ts';
import { start } from './command.ts';
import { prepareElectron } from './setup/electron.ts';

const { executable, args, env, notice } = await prepareElectron();
if (notice) console.error(notice);

const server = await createServer({ ...BUNDLES.renderer(), plugins: [react()] });
await server.listen();

const watched = ['main', 'preload'] as const;
const built = new Set<string>();
let app: ChildProcess | undefined;
let restarts = Promise.resolve();

async function stopApp(): Promise<void> {
  if (!app) return;
  app.removeAllListeners('exit').kill();
  await once(app, 'exit');
  app = undefined;
}

async function restartApp(): Promise<void> {
  if (app) console.error('Restarting the app…');
  await stopApp();
  app = start([executable, ...args, ...process.argv.slice(2)], {
    env: { ...env, SLUICE_DEV_SERVER: server.resolvedUrls?.local[0] },
  });
  app.once('exit', (status) => process.exit(status ?? 1));
}

function restartAfterBuild(part: string): Plugin {
  return {
    name: 'restart-app',
    writeBundle() {
      if (built.add(part).size === watched.length) restarts = restarts.then(restartApp);
    },
  };
}

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, () => {
    restarts = restarts.then(stopApp).then(() => process.exit());
  });
}
for (const part of watched) {
  const watching = { build: { watch: {}, emptyOutDir: false }, plugins: [restartAfterBuild(part)] };
  await build(mergeConfig(BUNDLES[part](), watching));
}
