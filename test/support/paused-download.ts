import type { OutgoingHttpHeaders } from 'node:http';
import { TestEngine } from './engine.ts';
import { MIB } from './files.ts';
import { file, startScripted } from './scripted-server.ts';

/** A download of `a.bin` that is paused with exactly its first MiB. Its server then works. */
export async function pausedDownload(content: Buffer, headers: OutgoingHttpHeaders = {}) {
  const sluice = await TestEngine.start({ connections: 1 });
  const server = await startScripted(file(content, { headers, hangAfter: MIB }));
  const id = await sluice.addOne(`${server.url}/a.bin`);
  await sluice.pauseAfter(id, MIB);
  await sluice.set({ connections: 8 });
  server.script = file(content, { headers });
  const goOn = async () => {
    await sluice.control((await sluice.task(id)).state === 'paused' ? 'resume' : 'retry', id);
    return sluice.ended(id);
  };
  return { sluice, server, id, goOn };
}
