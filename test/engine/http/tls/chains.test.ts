import { expect, test } from 'vitest';
import { issue, issuerAt, openssl, SERVER, type Issued } from '../../../support/certificates.ts';
import { TestEngine } from '../../../support/engine.ts';
import { tempFolder } from '../../../support/files.ts';
import { LOGIN } from '../../../support/logins.ts';
import { endless, startScripted } from '../../../support/scripted-server.ts';
import { startTls } from './tls-server.ts';

/** A trusted root, and a server from which certificates can be fetched. */
async function startCa() {
  const dir = tempFolder();
  const published: Record<string, Buffer | string> = {};
  const repository = await startScripted(({ url = '' }, response) =>
    url.slice(1) in published
      ? response.end(published[url.slice(1)])
      : response.writeHead(404).end(),
  );
  const root = issue(dir, 'root');
  const sluice = await TestEngine.start({ caFile: root.certFile });
  const at = (name: string) => issuerAt(`${repository.url}/${name}`);
  const serve = (issuer: Issued, extensions = SERVER) => {
    const { cert, key } = issue(dir, 'leaf', issuer, ...extensions, at('issuer'));
    return startTls({ cert, key });
  };
  return { dir, published, repository, root, sluice, at, serve };
}
type Ca = Awaited<ReturnType<typeof startCa>>;

test.each<[string, (middle: Issued, dir: string) => Buffer | string]>([
  ['DER', ({ der }) => der],
  ['PEM', ({ cert }) => cert],
  [
    'PKCS#7',
    ({ certFile }, dir) =>
      openssl(dir, 'crl2pkcs7', '-nocrl', '-certfile', certFile, '-outform', 'DER'),
  ],
])('two missing intermediates are fetched once, as %s, without credentials', async (_, encode) => {
  const { dir, published, repository, root, sluice, at, serve } = await startCa();
  const upper = issue(dir, 'upper', root);
  const lower = issue(dir, 'lower', upper, at('upper'));
  Object.assign(published, { issuer: encode(lower, dir), upper: encode(upper, dir) });
  const { url } = await serve(lower);
  const request = { login: LOGIN, headers: [['Referer', 'http://page/']] as [string, string][] };
  expect((await sluice.download(`${url}/a`, request)).error).toBeNull();
  await sluice.add(['b', 'c', 'd'].map((name) => `${url}/${name}`));
  await sluice.idle();
  expect(await sluice.counts()).toMatchObject({ done: 4 });
  expect(
    repository.requests.map(({ url, headers }) => [url, headers.authorization ?? headers.referer]),
  ).toEqual([
    ['/issuer', undefined],
    ['/upper', undefined],
  ]);
});

test.each<[string, (ca: Ca) => Issued]>([
  ['a root of its own', ({ dir }) => issue(dir, 'own')],
  ['from an unknown root', ({ dir }) => issue(dir, 'middle', issue(dir, 'own'))],
  [
    'from a root with the trusted name',
    () => issue(tempFolder(), 'middle', issue(tempFolder(), 'root')),
  ],
  ['no CA', ({ dir, root }) => issue(dir, 'middle', root, ...SERVER)],
  [
    'limited to other names',
    ({ dir, root }) =>
      issue(dir, 'middle', root, 'nameConstraints=critical,permitted;DNS:example.org'),
  ],
])('a fetched issuer that is %s makes no server trusted', async (_, makeIssuer) => {
  const ca = await startCa();
  const issuer = makeIssuer(ca);
  ca.published.issuer = issuer.der;
  const server = await ca.serve(issuer);
  const { error } = await ca.sluice.download(`${server.url}/a`);
  expect(error).toMatchObject({ code: 'tls', retryable: false });
  expect(ca.repository.requests).not.toEqual([]);
  expect(server.requests).toEqual([]);
});

test('a completed chain is still checked for its name', async () => {
  const { dir, published, root, sluice, serve } = await startCa();
  const middle = issue(dir, 'middle', root);
  published.issuer = middle.der;
  const { url } = await serve(middle, ['subjectAltName=DNS:example.org']);
  expect((await sluice.download(`${url}/a`)).error?.template?.key).toBe('tls.wrongName');
});

test("an issuer without end is given up, and the error is in Sluice's words", async () => {
  const { dir, repository, root, sluice, serve } = await startCa();
  repository.script = (request, response) => {
    endless(request, response);
    response.write(Buffer.alloc(1 << 20));
  };
  const { url } = await serve(issue(dir, 'middle', root));
  const { error } = await sluice.download(`${url}/a`);
  expect(error?.template?.key).toBe('tls.unknownIssuer');
  expect(error?.message).not.toMatch(/node|--use-/i);
});

test('a CA file may hold the issuing certificate alone', async () => {
  const dir = tempFolder();
  const middle = issue(dir, 'middle', issue(dir, 'root'));
  const { cert, key } = issue(dir, 'leaf', middle, ...SERVER);
  const [{ url }, sluice] = [
    await startTls({ cert: cert + middle.cert, key }),
    await TestEngine.start(),
  ];
  expect((await sluice.download(`${url}/a`, { caFile: middle.certFile })).error).toBeNull();
});

test('a port that speaks plain HTTP is named as the cause', async () => {
  const [{ host }, sluice] = [await startScripted(endless), await TestEngine.start()];
  expect((await sluice.download(`https://${host}/a`)).error?.template?.key).toBe('tls.notTls');
});
