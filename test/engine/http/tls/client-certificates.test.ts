import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TLSSocket } from 'node:tls';
import { expect, test } from 'vitest';
import type { ClientCertificate } from '../../../../shared/api/access.ts';
import {
  CLIENT,
  demandCertificate,
  issue,
  openssl,
  packPkcs12,
  SERVER,
} from '../../../support/certificates.ts';
import { Sandbox } from '../../../support/cli.ts';
import { TestEngine } from '../../../support/engine.ts';
import { MIB, readTree, seededBytes, tempFolder } from '../../../support/files.ts';
import { filesHolding } from '../../../support/logins.ts';
import { serveFiles } from '../../../support/served-files.ts';
import { startTls } from './tls-server.ts';

const passphrase = 'open: sésame';

function makeIdentity() {
  const dir = tempFolder();
  const ca = issue(dir, 'ca');
  const own = issue(dir, 'ada', ca, ...CLIENT);
  const write = (name: string, content: string | Buffer) => {
    writeFileSync(join(dir, name), content);
    return join(dir, name);
  };
  const convertKey = (...args: string[]) =>
    write('converted.key', openssl(dir, 'pkcs8', '-topk8', '-in', own.keyFile, ...args));
  const pem = { certFile: own.certFile, keyFile: own.keyFile };
  const pkcs12 = () => ({ certFile: packPkcs12(dir, own, ca, passphrase), passphrase });
  const locked = () => ({
    ...pem,
    keyFile: convertKey('-passout', `pass:${passphrase}`),
    passphrase,
  });
  return { dir, ca, own, write, convertKey, pem, pkcs12, locked };
}
type Identity = ReturnType<typeof makeIdentity>;

test.each<[string, (identity: Identity) => ClientCertificate]>([
  [
    'one PEM file',
    ({ write, own, ca }) => ({ certFile: write('all', ca.cert + own.key + own.cert) }),
  ],
  ['PEM with an encrypted key', ({ locked }) => locked()],
  [
    'DER',
    ({ write, own, convertKey }) => ({
      certFile: write('der', own.der),
      keyFile: convertKey('-nocrypt', '-outform', 'DER'),
    }),
  ],
  ['PKCS#12', ({ pkcs12 }) => pkcs12()],
])('a client certificate in %s opens a server, for its own tasks only', async (_, form) => {
  const identity = makeIdentity();
  const files = { a: seededBytes(3 * MIB), b: 'b', c: 'c' };
  const server = demandCertificate(identity.ca);
  const nginx = await serveFiles(files, { tls: true, http2: true, server });
  const sluice = await TestEngine.start({ caFile: nginx.caFile });
  const links = Object.keys(files).map((name) => `${nginx.url}/${name}`);
  await sluice.add(links, { clientCertificate: form(identity) });
  expect(filesHolding(sluice.home, passphrase).filter((name) => name !== 'secrets.json')).toEqual(
    [],
  );
  await sluice.idle();
  expect(readTree(sluice.out)).toEqual(readTree(nginx.root));
  // Neither an open connection nor a TLS session may lend the identity.
  expect((await sluice.download(`${nginx.url}/b`)).state).toBe('failed');
});

test('it is offered neither after a redirect to another origin, nor for a foreign link', async () => {
  const { dir, ca, pem } = makeIdentity();
  const { cert, key } = issue(dir, 'server', ca, ...SERVER);
  const asking = { cert, key, ca: ca.cert, requestCert: true, rejectUnauthorized: false };
  const seen: string[] = [];
  const note = (name: string, socket: unknown) =>
    seen.push(`${name} ${(socket as TLSSocket).authorized}`);
  const other = await startTls(asking, ({ socket }, to) => note('other', socket) && to.end('x'));
  const first = await startTls(asking, ({ socket }, to) => {
    note('first', socket);
    to.writeHead(302, { location: `${other.url}/f` }).end();
  });
  const sluice = await TestEngine.start({ caFile: ca.certFile });
  await sluice.download(`${first.url}/f`, { clientCertificate: pem });
  await sluice.download({ url: `${other.url}/g`, foreign: true }, { clientCertificate: pem });
  expect(seen).toEqual(['first true', 'other false', 'other false']);
});

test('a missing one is named as the cause, and the CA in a PKCS#12 file is not trusted', async () => {
  const { dir, ca, pkcs12 } = makeIdentity();
  const { cert, key } = issue(dir, 'server', ca, ...SERVER);
  const { url } = await startTls({ cert, key, ca: ca.cert, requestCert: true });
  const sluice = await TestEngine.start();
  const failure = async (request: object) => (await sluice.download(`${url}/f`, request)).error;
  expect((await failure({ caFile: ca.certFile }))?.message).toContain('needs a client certificate');
  expect((await failure({ clientCertificate: pkcs12() }))?.template?.key).toBe('tls.unknownIssuer');
});

test.each<[string, (identity: Identity) => ClientCertificate]>([
  ['contains no client certificate', ({ write }) => ({ certFile: write('text', 'text') })],
  ['contains no private key', ({ own }) => ({ certFile: own.certFile })],
  ['does not belong', ({ pem, ca }) => ({ ...pem, keyFile: ca.keyFile })],
  ['is protected by a passphrase', ({ locked }) => ({ ...locked(), passphrase: undefined })],
  ['is wrong', ({ locked }) => ({ ...locked(), passphrase: 'no' })],
  ['is wrong', ({ pkcs12 }) => ({ ...pkcs12(), passphrase: 'no' })],
])('an unusable one is refused when it is given: %s', async (words, form) => {
  const sluice = await TestEngine.start();
  const adding = sluice.add(['https://127.0.0.1:1/f'], { clientCertificate: form(makeIdentity()) });
  await expect(adding).rejects.toThrow(words);
});

test("the command takes curl's options for it", async () => {
  const { ca, pkcs12, locked } = makeIdentity();
  const server = demandCertificate(ca);
  const { url, caFile = '' } = await serveFiles({ a: 'a', b: 'b' }, { tls: true, server });
  const box = await Sandbox.create();
  const out = tempFolder();
  const get = (name: string, ...args: string[]) =>
    box.run('get', `${url}/${name}`, '-d', out, '--cacert', caFile, ...args);
  await get('a', '-E', `${pkcs12().certFile}:${passphrase}`, '--cert-type', 'P12');
  const { certFile, keyFile } = locked();
  expect((await get('b', '--cert', certFile, '--key', keyFile)).stderr).toContain('--pass');
  await get('b', '--cert', certFile, '--key', keyFile, '--pass', passphrase);
  expect(readTree(out)).toEqual({ a: 'a', b: 'b' });
});
