import { expect, test } from 'vitest';
import { TestEngine } from '../../../support/engine.ts';
import { MIB, readTree, seededBytes, sha256 } from '../../../support/files.ts';
import { file, startScripted, type Script } from '../../../support/scripted-server.ts';

const content = seededBytes(3 * MIB);
const whole = { 'a.bin': sha256(content) };
const otherEnd = Buffer.from(content).fill(0, content.length - 9);
const chunked: Script = (_, response) => response.writeHead(200).end(content);

/** The link refuses its first request, so the mirror brings the file. */
async function downloadWithLateLink(later: Script, mirrored: Buffer) {
  const sluice = await TestEngine.start({ connections: 1 });
  const link = await startScripted((_, response) => {
    link.script = later;
    response.writeHead(404).end();
  });
  // Without ranges, the link is not asked to share the work.
  const mirror = await startScripted((_, response) => response.end(mirrored));
  const task = await sluice.download({
    url: `${link.url}/a.bin`,
    mirrors: [`${mirror.url}/a.bin`],
  });
  expect(readTree(sluice.out)).toEqual(whole);
  return task;
}

test.each<[string, Script, Buffer]>([
  ['another size', file(content), content.subarray(1)],
  ['another end', file(content), otherEnd],
  ['another end than a link without ranges', chunked, otherEnd],
  ['only the start of a file of unknown length', chunked, content.subarray(0, MIB)],
])('a mirror with %s loses to a link that works by the end', async (_, later, mirrored) => {
  expect((await downloadWithLateLink(later, mirrored)).notice).toContain('different file');
});

test.each<[string, Script]>([
  ['with ranges', file(content)],
  ['without ranges', chunked],
])('a mirror that a link %s confirms gets no notice', async (_, later) => {
  expect((await downloadWithLateLink(later, content)).notice).toBeNull();
});

test("a link's error text does not overrule the mirror", async () => {
  const task = await downloadWithLateLink((_, response) => response.end('Link expired'), content);
  expect(task.notice).toContain('came from the mirror');
});

test('a stale mirror loses to a link that answers only after the head start', async () => {
  const sluice = await TestEngine.start();
  const link = await startScripted(() => undefined);
  const mirror = await startScripted(file(seededBytes(900)));
  const id = await sluice.addOne({ url: `${link.url}/a.bin`, mirrors: [`${mirror.url}/a.bin`] });
  await expect.poll(() => link.open.size, { timeout: 90_000 }).toBe(2);
  // Only the request from the start is answered, and then those of the restart.
  link.script = file(content);
  const [early] = link.open;
  if (early) link.script(early.req, early);
  await sluice.ended(id);
  expect(readTree(sluice.out)).toEqual(whole);
});
