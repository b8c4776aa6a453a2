import { join } from 'node:path';
import { sluice } from '../contenders.ts';
import { GIB, writePayload } from '../payloads.ts';
import type { Row } from '../scenario.ts';

export const copyRows: Row[] = [
  {
    name: 'copy-large',
    title: 'Copy of one 1 GiB file',
    prepare({ dir }) {
      const expected = new Map([['large.bin', writePayload(dir, 'large.bin', GIB)]]);
      const source = join(dir, 'large.bin');
      const cp = { name: 'cp', command: ['cp', source, '.'] };
      return Promise.resolve({ expected, contenders: [sluice('copy', source, '.'), cp] });
    },
  },
];
