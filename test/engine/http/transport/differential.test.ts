import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { createHttpClient } from '../../../../main/engine/http/client.ts';
import { readBody } from '../../../../main/engine/http/read-body.ts';
import { tempFolder } from '../../../support/files.ts';
import { byTier } from '../../../support/tier.ts';
import { bareServices } from '../../backends/bare-services.ts';
import { responses, splitAt } from './generated-responses.ts';

const COUNT = byTier({ usual: 600, extended: 10_000 });
const CASES = fc
  .sample(
    fc.tuple(responses, fc.array(fc.nat(), { maxLength: 6 }), fc.option(fc.nat(), { freq: 2 })),
    { seed: 1, numRuns: COUNT, unbiased: true },
  )
  .map(([response, cuts, end]) => {
    const sent = end === null ? response.wire : response.wire.slice(0, end % response.wire.length);
    return { ...response, sent, isWhole: end === null, pieces: splitAt(sent, cuts) };
  });

/** Answers `/N` with the pieces of case N, and closes. */
async function startServer(): Promise<string> {
  const server = createServer({ noDelay: true }, (socket) => {
    socket.on('error', () => undefined);
    socket.once('data', async (request) => {
      for (const piece of CASES[Number(/\d+/.exec(String(request))?.[0])]?.pieces ?? []) {
        socket.write(piece);
        await setImmediate();
      }
      socket.end();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** The bytes of each case, or undefined where curl fails. */
async function curlOutcomes(base: string): Promise<(Buffer | undefined)[]> {
  const dir = tempFolder();
  const args = ['-q', '-s', '--noproxy', '*', '-w', '%{exitcode} %{http_code}\n', '-o', '#1'];
  const report = await new Promise<string>((resolve) =>
    execFile('curl', [...args, `${base}/[0-${COUNT - 1}]`], { cwd: dir }, (_, out) => resolve(out)),
  );
  return CASES.map((_, index) => join(dir, String(index))).map((path, index) => {
    if (report.split('\n')[index] !== '0 200') return undefined;
    return existsSync(path) ? readFileSync(path) : Buffer.alloc(0);
  });
}

test('downloads whatever curl does, with the same bytes, and never a wrong file', async () => {
  const base = await startServer();
  const byCurl = await curlOutcomes(base);
  const client = bareServices(tempFolder()).shared(createHttpClient);
  const options = { access: {}, signal: new AbortController().signal, stallTimeoutMs: 60_000 };
  const seen = { both: 0, neither: 0 };
  for (const [index, { content, sent, isWhole, isUndelimited }] of CASES.entries()) {
    const ours = await client
      .get({ url: new URL(`${base}/${index}`), ...options })
      .then((response) => readBody(response, 'too-large.certificate', 1 << 20))
      .catch(() => undefined);
    const curls = byCurl[index];
    const label = `case ${index}: ${JSON.stringify(sent)}`;
    if (isWhole) expect(ours, label).toEqual(content);
    // curl also reports success for some answers that end inside their head.
    if (curls?.length) expect(ours, label).toEqual(curls);
    if (ours)
      expect(ours, label).toEqual(isUndelimited ? content.subarray(0, ours.length) : content);
    if (ours && curls) seen.both++;
    if (!ours && !curls) seen.neither++;
  }
  expect(Math.min(seen.both, seen.neither)).toBeGreaterThan(COUNT / 10);
});
