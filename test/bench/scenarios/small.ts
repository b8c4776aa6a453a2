import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { aria2, curl, sluice } from '../contenders.ts';
import { startDelayRelay } from '../delay-relay.ts';
import { KIB, writePayload } from '../payloads.ts';
import type { Row } from '../scenario.ts';

function writeSmallFiles(dir: string, url: string) {
  const names = Array.from({ length: 2000 }, (_, index) => `${index}.bin`);
  const expected = new Map(names.map((name) => [name, writePayload(dir, name, 16 * KIB)]));
  const links = names.map((name) => `${url}/${name}`);
  const list = join(dir, 'links.txt');
  writeFileSync(list, links.join('\n'));
  return { expected, links, list };
}

export const smallRows: Row[] = [
  {
    name: 'small-plain',
    title: '2,000 files of 16 KiB, 10 at once',
    async prepare(stage) {
      const { expected, links, list } = writeSmallFiles(stage.dir, (await stage.nginx()).url);
      const contenders = [
        sluice('get', '-j10', '-i', list),
        aria2('-j10', '-i', list),
        curl('--parallel', '--parallel-max', '10', ...links),
      ];
      return { expected, contenders };
    },
  },
  {
    name: 'small-far',
    title: 'The same over HTTPS, through a relay that adds 50 ms',
    async prepare(stage) {
      const { port, caFile = '' } = await stage.nginx({ tls: true });
      const relay = await startDelayRelay(port, 50);
      stage.onEnd(relay.stop);
      const { expected, list } = writeSmallFiles(stage.dir, `https://127.0.0.1:${relay.port}`);
      const contenders = [
        { ...sluice('get', '-j10', '-i', list), env: { NODE_EXTRA_CA_CERTS: caFile } },
        aria2('-j10', `--ca-certificate=${caFile}`, '-i', list),
      ];
      return { expected, contenders };
    },
  },
  {
    name: 'small-http2',
    title: 'The same over HTTP/2, 50 at once',
    async prepare(stage) {
      const { port, caFile = '' } = await stage.nginx({ tls: true, http2: true });
      const relay = await startDelayRelay(port, 50);
      stage.onEnd(relay.stop);
      const { expected, links, list } = writeSmallFiles(
        stage.dir,
        `https://127.0.0.1:${relay.port}`,
      );
      const contenders = [
        { ...sluice('get', '-j50', '-i', list), env: { NODE_EXTRA_CA_CERTS: caFile } },
        curl('--parallel', '--parallel-max', '50', '--http2', '--cacert', caFile, ...links),
      ];
      return { expected, contenders };
    },
  },
];
