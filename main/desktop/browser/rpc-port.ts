import { join } from 'node:path';
import { z } from 'zod';
import type { Settings } from '../../../shared/settings.ts';
import { LOOPBACK } from '../../rpc/http/listen.ts';
import { PrivateFile } from '../../rpc/private-file.ts';
import { makeSecret } from '../../rpc/secrets.ts';
import type { Desktop } from '../desktop.ts';
import { onFirstUse } from './on-first-use.ts';
import { SwitchedPort } from './switched-port.ts';

const ALL_INTERFACES = '0.0.0.0';
const storedSchema = z.object({ secret: z.string() });

/** The app's aria2-compatible port. Its secret has a file of its own, apart from the settings. */
export function rpcPort({ engine, home, quitting }: Desktop, onChange: () => void) {
  let folders: string[] = [];

  const secretFile = onFirstUse(async () => {
    const file = await PrivateFile.open(join(home, 'rpc.json'), storedSchema, { secret: '' });
    if (file.content.secret === '') await file.save({ secret: makeSecret() });
    return file;
  });
  const secret = async (): Promise<string> => (await secretFile()).content.secret;

  const port = new SwitchedPort(async (address: { host: string; port: number }) => {
    const { startAria2Server } = await import('../../rpc/aria2/server.ts');
    return startAria2Server({
      ...address,
      engine,
      home,
      secret: await secret(),
      folders: () => folders,
      howToAllow: "To allow a folder, add it in Sluice's settings, under Browser.",
      onShutdown: () => quitting.now(),
    });
  }, onChange);

  return {
    port,
    secret,
    async renewSecret(): Promise<string> {
      await (await secretFile()).save({ secret: makeSecret() });
      await port.restart();
      return secret();
    },
    follow({ rpc }: Settings): void {
      folders = rpc.folders;
      const host = rpc.allowRemote ? ALL_INTERFACES : LOOPBACK;
      void port.follow(rpc.enabled ? { host, port: rpc.port } : null);
    },
  };
}
