import { aria2, curl, sluice } from '../contenders.ts';
import { GIB, writePayload } from '../payloads.ts';
import type { Row, Stage } from '../scenario.ts';

async function serveLargeFile(stage: Stage) {
  const sha256 = writePayload(stage.dir, 'large.bin', GIB);
  const { url } = await stage.nginx();
  return { link: `${url}/large.bin`, sha256, expected: new Map([['large.bin', sha256]]) };
}

export const largeRows: Row[] = [
  {
    name: 'large-plain',
    title: 'One 1 GiB file on loopback',
    async prepare(stage) {
      const { link, expected } = await serveLargeFile(stage);
      return { expected, contenders: [sluice('get', link), aria2('-x8', '-s8', link), curl(link)] };
    },
  },
  {
    name: 'large-sha256',
    title: '1 GiB with SHA-256',
    async prepare(stage) {
      const { link, sha256, expected } = await serveLargeFile(stage);
      const contenders = [
        sluice('get', link, '--checksum', `sha256=${sha256}`),
        aria2('-x8', '-s8', `--checksum=sha-256=${sha256}`, link),
      ];
      return { expected, contenders };
    },
  },
];
