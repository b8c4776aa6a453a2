import { X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { TestEngine } from '../../support/engine.ts';
import { tempFolder } from '../../support/files.ts';
import { serveFiles } from '../../support/served-files.ts';

afterEach(() => vi.unstubAllEnvs());

async function serveSecurely() {
  const { url, caFile = '' } = await serveFiles({ f: 'x' }, { tls: true });
  return { link: `${url}/f`, caFile };
}

test('an extra CA counts only for the tasks that were given it', async () => {
  vi.stubEnv('NODE_TLS_REJECT_UNAUTHORIZED', '0');
  const [{ link, caFile }, sluice] = await Promise.all([serveSecurely(), TestEngine.start()]);
  expect((await sluice.download(link, { caFile })).state).toBe('done');
  // Neither the open connection nor its session may vouch for the server.
  expect((await sluice.download(link)).error).toMatchObject({ code: 'tls', retryable: false });
  await sluice.set({ caFile });
  expect((await sluice.download(link)).state).toBe('done');
});

test.each(['SSL_CERT_FILE', 'NODE_EXTRA_CA_CERTS'])(
  'the certificates in %s are trusted beside an extra CA',
  async (name) => {
    const [first, second] = await Promise.all([serveSecurely(), serveSecurely()]);
    vi.stubEnv(name, first.caFile);
    const sluice = await TestEngine.start({ caFile: second.caFile });
    for (const { link } of [first, second]) expect((await sluice.download(link)).error).toBeNull();
  },
);

test('a trusted certificate for another name is refused', async () => {
  const nginx = await serveFiles(
    { f: 'x' },
    { tls: true, network: { enter: [], address: '127.0.0.2' } },
  );
  const { error } = await (
    await TestEngine.start()
  ).download(`${nginx.url}/f`, { caFile: nginx.caFile });
  expect(error).toMatchObject({ code: 'tls', message: expect.stringContaining('does not match') });
});

test('a CA file may be DER, and one without a certificate is refused', async () => {
  const [{ link, caFile }, sluice] = await Promise.all([serveSecurely(), TestEngine.start()]);
  const path = join(tempFolder(), 'ca');
  writeFileSync(path, 'text');
  await expect(sluice.add([link], { caFile: path })).rejects.toThrow('holds no certificate');
  writeFileSync(path, new X509Certificate(readFileSync(caFile)).raw);
  expect((await sluice.download(link, { caFile: path })).state).toBe('done');
});
