import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planSplit } from '../../../../main/engine/tasks/http/segments/split-plan.ts';
import { TestEngine } from '../../../support/engine.ts';
import { KIB, MIB, readTree, seededBytes, seededRandom, sha256 } from '../../../support/files.ts';
import { pausedDownload } from '../../../support/paused-download.ts';
import { file, rangeStart, startScripted, type Script } from '../../../support/scripted-server.ts';
import { serveFiles } from '../../../support/served-files.ts';

const content = seededBytes(6 * MIB);
const headers = { etag: '"1"' };
const whole = { 'a.bin': sha256(content) };
const size = content.length;

const sendsAll: Script = (_, response) =>
  response
    .writeHead(200, { ...headers, 'accept-ranges': 'bytes', 'content-length': size })
    .end(content);

const partial =
  (answer: (start: number) => [contentRange: string, body: Buffer, more?: object]): Script =>
  (request, response) => {
    const [contentRange, body, more] = answer(rangeStart(request));
    response.writeHead(206, { ...headers, 'content-range': contentRange, ...more }).end(body);
  };

const RANGE_FAULTS: [string, Script][] = [
  ['200 and the whole file', sendsAll],
  ['the start of the file', partial(() => [`bytes 0-${size - 1}/${size}`, content])],
  [
    'a range one byte off',
    partial((start) => [`bytes ${start + 1}-${size - 1}/${size}`, content.subarray(start + 1)]),
  ],
  ['no usable Content-Range', partial((start) => ['bytes', content.subarray(start)])],
  [
    'a compressed range',
    partial((start) => [
      `bytes ${start}-${size - 1}/${size}`,
      gzipSync(content.subarray(start), { level: 0 }),
      { 'content-encoding': 'gzip' },
    ]),
  ],
  [
    'the right header over the whole file',
    partial((start) => [`bytes ${start}-${size - 1}/${size}`, content]),
  ],
  ['416', (_, response) => response.writeHead(416).end()],
  [
    'an error page with 500',
    (_, response) =>
      response.writeHead(500, { 'content-type': 'text/html' }).end('<html>Oops</html>'),
  ],
  [
    'an error page with 200',
    (_, response) =>
      response.writeHead(200, { 'content-type': 'text/html' }).end('<html>Too many</html>'),
  ],
  ['a dropped connection', (request) => request.socket.destroy()],
];

test.each(RANGE_FAULTS)(
  'a server that answers later ranges with %s still gives the right bytes',
  async (_, fault) => {
    const sluice = await TestEngine.start();
    const server = await startScripted((request, response) =>
      (rangeStart(request) > 0 ? fault : file(content, { headers }))(request, response),
    );
    expect(await sluice.download(`${server.url}/a.bin`)).toMatchObject({
      state: 'done',
      error: null,
    });
    expect(readTree(sluice.out)).toEqual(whole);
  },
);

test('a server that stops doing ranges during a pause gives the file anew', async () => {
  const { sluice, server, goOn } = await pausedDownload(content, headers);
  server.script = sendsAll;
  expect(await goOn()).toMatchObject({ notice: expect.stringContaining('cannot resume') });
  expect(readTree(sluice.out)).toEqual(whole);
});

test('a server that caps every range at 100 KiB gives the whole file', async () => {
  const sluice = await TestEngine.start();
  const server = await startScripted((request, response) => {
    const [start, end = size - 1] = (request.headers.range?.match(/\d+/g) ?? []).map(Number) as [
      number,
      number?,
    ];
    request.headers.range = `bytes=${start}-${Math.min(end, start + 100 * KIB - 1)}`;
    file(content, { headers })(request, response);
  });
  await sluice.download(`${server.url}/a.bin`);
  expect(readTree(sluice.out)).toEqual(whole);
});

test.each([403, 429, 503])(
  'a server that refuses a third connection with %i gives the file over two',
  async (status) => {
    const sluice = await TestEngine.start();
    const server = await startScripted((request, response) => {
      if (server.open.size > 2) response.writeHead(status).end('<html>Too many connections</html>');
      else file(content, { headers })(request, response);
    });
    expect(await sluice.download(`${server.url}/a.bin`)).toMatchObject({
      state: 'done',
      notice: null,
    });
    expect(readTree(sluice.out)).toEqual(whole);
    expect(server.requests.length).toBeLessThan(40);
  },
);

test('a link that works only once gives the file', async () => {
  const sluice = await TestEngine.start();
  const server = await startScripted((request, response) => {
    server.script = (_, later) => later.writeHead(410).end();
    file(content)(request, response);
  });
  await sluice.download(`${server.url}/a.bin`);
  expect(readTree(sluice.out)).toEqual(whole);
});

test('a redirect loop is refused', async () => {
  const sluice = await TestEngine.start();
  const nginx = await serveFiles({}, { server: 'return 302 /again;' });
  expect(await sluice.download(`${nginx.url}/a`)).toMatchObject({
    error: { code: 'too-many-redirects' },
  });
});

test.each([1, 2, 3, 4, 5, 6])(
  'a server with random faults never spoils the file (seed %i)',
  async (seed) => {
    const random = seededRandom(seed);
    const sluice = await TestEngine.start({ retry: { backoff: 'fixed', retries: 100, waitMs: 0 } });
    // No header can tell a body that belies its Content-Range until its end has arrived.
    const faults = RANGE_FAULTS.filter(([name]) => !name.includes('right header')).map(
      ([, fault]) => fault,
    );
    const server = await startScripted((request, response) => {
      const fault =
        rangeStart(request) > 0 && random() < 0.2 && faults[Math.floor(random() * faults.length)];
      (fault || file(content, { headers, cutAfter: Math.floor(random() * 12 * MIB) }))(
        request,
        response,
      );
    });
    let task = await sluice.download(`${server.url}/a.bin`);
    while (task.state === 'failed')
      task = await sluice.control('retry', task.id).then(() => sluice.ended(task.id));
    expect(readTree(sluice.out)).toEqual(whole);
  },
);

test('a split always lies inside the range that it cuts', () => {
  const speed = fc.option(fc.nat(1e9));
  const holder = fc
    .tuple(fc.nat(1e9), fc.nat(1e9), speed, fc.nat(3))
    .map(([position, left, bytesPerSecond, silentSeconds]) => ({
      silentSeconds,
      position,
      end: position + left,
      bytesPerSecond,
    }));
  const newcomer = fc.record({
    bytesPerSecond: speed,
    latencySeconds: fc.double({ min: 0, max: 5, noNaN: true }),
  });
  fc.assert(
    fc.property(fc.array(holder), newcomer, (holders, joining) => {
      const split = planSplit(holders, joining);
      fc.pre(split !== null);
      return (
        Number.isInteger(split.at) &&
        split.at >= split.holder.position &&
        split.at < split.holder.end
      );
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('a free connection takes half of the largest range', () => {
  const holders = [2, 8, 4].map((left) => ({
    position: MIB,
    silentSeconds: 0,
    end: (1 + left) * MIB,
    bytesPerSecond: MIB,
  }));
  expect(planSplit(holders, { bytesPerSecond: MIB, latencySeconds: 0 })).toEqual({
    holder: holders[1],
    at: 5 * MIB,
  });
});
