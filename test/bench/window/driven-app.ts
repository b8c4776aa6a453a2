import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { App, BrowserWindow } from 'electron';
import manifest from '../../../package.json' with { type: 'json' };
import { CHECKOUT } from '../../../scripts/checkout.ts';
import type { Bridge } from '../../../shared/ipc.ts';
import { appCommand, type RunningApp } from '../../support/app.ts';

/** An app that hangs must end the run with an error. */
const LONGEST_LIFE_MS = 300_000;

interface MainTools {
  app: App;
  window: BrowserWindow;
  shownAt: number;
  require: NodeJS.Require;
}

/** Functions are sent as text, so they can use nothing but their arguments. */
export interface DrivenApp {
  spawnedAt: number;
  inMain<Value, Argument = void>(
    run: (tools: MainTools, argument: Argument) => Value,
    argument?: Argument,
  ): Promise<Awaited<Value>>;
  inPage<Value, Argument = void>(
    run: (argument: Argument) => Value,
    argument?: Argument,
  ): Promise<Awaited<Value>>;
  call: RunningApp['call'];
  quit(): Promise<void>;
}

/** Starts an Electron app, by default the built Sluice, with no debugger attached. */
export async function driveApp(scratch: string, folder = CHECKOUT): Promise<DrivenApp> {
  const entry = join(scratch, 'probe');
  await mkdir(entry, { recursive: true });
  await copyFile(join(import.meta.dirname, 'probe.cjs'), join(entry, 'probe.cjs'));
  const { name, productName, version } = manifest;
  const probeManifest = { name, productName, version, main: 'probe.cjs' };
  await writeFile(join(entry, 'package.json'), JSON.stringify(probeManifest));
  const { executablePath, args, env } = await appCommand({ home: join(scratch, 'home') });

  const spawnedAt = Date.now();
  const child = spawn(
    executablePath,
    args.map((arg) => (arg === CHECKOUT ? entry : arg)),
    {
      env: { ...env, MEASURED_APP: folder },
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      timeout: LONGEST_LIFE_MS,
      killSignal: 'SIGKILL',
    },
  );
  const exited = once(child, 'exit');
  let lastId = 0;

  const inMain: DrivenApp['inMain'] = (run, argument) =>
    new Promise((resolve, reject) => {
      const id = ++lastId;
      const onReply = (reply: { id: number; value: never; failure?: string }) => {
        if (reply.id !== id) return;
        child.off('message', onReply);
        if (reply.failure) reject(new Error(reply.failure));
        else resolve(reply.value);
      };
      child.on('message', onReply);
      child.send({ id, source: `(${String(run)})`, argument });
      void exited.then(() => reject(new Error('The app ended.')));
    });
  const inPage: DrivenApp['inPage'] = (run, argument) =>
    inMain(
      ({ window }, code: string) => window.webContents.executeJavaScript(code),
      `(${String(run)})(${JSON.stringify(argument) ?? ''})`,
    );

  return {
    spawnedAt,
    inMain,
    inPage,
    async call(name, params) {
      const reply = await inPage(
        (sent) => (globalThis as unknown as { sluice: Bridge }).sluice.call(sent.name, sent.params),
        { name, params },
      );
      if (!reply.ok) throw new Error(`${name}: ${reply.error.message}`);
      return reply.value;
    },
    async quit() {
      child.kill('SIGTERM');
      await exited;
    },
  };
}
