import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { TestEngine } from '../../support/engine.ts';
import { MIB, readTree, seededBytes, sha256, tempFolder, writeTree } from '../../support/files.ts';
import { startScripted, type Script } from '../../support/scripted-server.ts';
import { startNginxDav, startRcloneDav } from '../../support/servers/dav-servers.ts';
import { makeServerFolder, startServerProcess } from '../../support/servers/server-process.ts';
import { addCopy, copy, DONE, engineWithOwnServer } from './backends.ts';

const member = (href: string, properties: string): string =>
  `<response><href>${href}</href><propstat><prop>${properties}</prop><status>HTTP/1.1 200 OK</status></propstat></response>`;
const file = (href: string): string => member(href, '<getcontentlength>1</getcontentlength>');
const FOLDER = member('/d/', '<resourcetype><collection/></resourcetype>');
const document = (...members: string[]): string =>
  `<multistatus xmlns="DAV:">${members.join('')}</multistatus>`;

/** Downloads `/d` from a server that lists it so, and answers each GET with `get`. */
async function downloadListedAs(listing: string, get: Script = (_, response) => response.end('x')) {
  const server = await startScripted((request, response) => {
    if (request.method === 'GET') return get(request, response);
    const alone = /^\/d\/?$/.test(request.url ?? '') ? FOLDER : file(request.url ?? '');
    response.writeHead(207).end(request.headers.depth === '1' ? listing : document(alone));
  });
  const sluice = await TestEngine.start();
  const task = await sluice.download(`dav://ann:secret@${server.host}/d`);
  return { task, sluice, files: readTree(sluice.out) };
}

test('names that lead elsewhere are reported, and the rest arrives', async () => {
  const hrefs = ['/d/../out', '/d/..%2F..%2Fout', '/d/%2E%2E', '/d/a%00', '/d/fine'];
  const { task, sluice, files } = await downloadListedAs(document(FOLDER, ...hrefs.map(file)));
  expect(task.error).toMatchObject({
    code: 'files-failed',
    message: expect.stringMatching(/^4 items/),
  });
  expect(files).toEqual({ 'd/fine': 'x' });
  expect(readdirSync(dirname(sluice.out)).sort()).toEqual(['home', 'out']);
});

test.each(
  Object.entries({
    'breaks off': document(FOLDER, file('/d/a')).replace('</multistatus>', ''),
    'ends in an error': `${document(FOLDER, file('/d/a'))}Internal Server Error`,
    'is cut short by the server': document(
      FOLDER,
      file('/d/a'),
      '<response><href>/d/</href><status>HTTP/1.1 507 Full</status></response>',
    ),
    'is a web page': '<html><body>Please log in</body></html>',
    'gives no size': document(FOLDER, member('/d/a', '')),
  }),
)('a listing that %s fails the task', async (_, listing) => {
  const { task, files } = await downloadListedAs(listing);
  expect(task).toMatchObject({ state: 'failed', error: { code: 'bad-response' } });
  expect(files).toEqual({});
});

test('a download may move to another server, which gets no login', async () => {
  const other = await startScripted((_, response) => response.end('y'));
  const { task, files } = await downloadListedAs(
    document(FOLDER, file('http://inner/d/a')),
    (request, response) =>
      request.headers.authorization
        ? response.writeHead(302, { location: other.url }).end()
        : response.writeHead(401, { 'www-authenticate': 'Basic realm="x"' }).end(),
  );
  expect({ task, files }).toMatchObject({ task: DONE, files: { 'd/a': 'y' } });
  expect(other.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
});

test('a large file takes one request, and resumes even where ranges are ignored', async () => {
  const content = seededBytes(20 * MIB);
  const listing = document(
    member('/large', `<getcontentlength>${content.length}</getcontentlength>`),
  );
  const server = await startScripted(({ method }, response) =>
    method === 'GET' ? response.end(content) : response.writeHead(207).end(listing),
  );
  const sluice = await TestEngine.start({ speedLimit: 2 * MIB });
  const id = await sluice.addOne(`dav://${server.host}/large`);
  await sluice.pauseAfter(id, MIB);
  expect(
    server.requests.filter(({ method }) => method === 'GET').map(({ headers }) => headers.range),
  ).toEqual([undefined]);
  await sluice.set({ speedLimit: 0 });
  await sluice.control('resume', id);
  expect(await sluice.ended(id)).toMatchObject(DONE);
  expect(readTree(sluice.out)).toEqual({ large: sha256(content) });
});

test('a Bearer token logs in', async () => {
  const login = 'if ($http_authorization != "Bearer right") { return 401; }';
  const { sluice, server } = await engineWithOwnServer(() => startNginxDav({ login }));
  const check = (secret: string) =>
    sluice.call('locations.test', {
      name: 'new',
      address: server.location.address,
      login: { method: 'token' },
      secret,
    });
  expect(await check('right')).toMatchObject({ ok: true });
  expect(await check('wrong')).toMatchObject({ error: { code: 'auth-required' } });
});

test('a server that asks for a login only to write, or limits the size, is understood', async () => {
  const login =
    'location / { client_max_body_size 3m; limit_except GET PROPFIND { auth_basic files; auth_basic_user_file passwords; } }';
  const { sluice, server } = await engineWithOwnServer(() => startNginxDav({ login }));
  const local = writeTree(tempFolder(), {
    fits: seededBytes(2 * MIB),
    large: seededBytes(20 * MIB),
  });
  expect(await copy(sluice, join(local, 'fits'), 'srv:')).toMatchObject(DONE);
  expect(await copy(sluice, join(local, 'large'), 'srv:')).toMatchObject({
    error: { code: 'limit-exceeded' },
  });
  expect(readTree(server.root ?? '')).toEqual({ fits: sha256(seededBytes(2 * MIB)) });
});

test("nginx's hidden dot names are not sent twice, and their absence from a download is told", async () => {
  const { sluice, folder } = await engineWithOwnServer(startNginxDav);
  const tree = join(writeTree(tempFolder(), { 'tree/.dot': 'dot' }), 'tree');
  expect(await copy(sluice, tree, folder)).toMatchObject(DONE);
  expect(await copy(sluice, tree, folder)).toMatchObject({
    ...DONE,
    notice: 'Already there: 1 file.',
  });
  expect((await sluice.download(`${folder}/tree`)).notice).toContain('start with a dot');
});

test.each([true, false])("the settings' proxy carries the connections (TLS: %s)", async (tls) => {
  const { sluice, folder, server } = await engineWithOwnServer(() => startRcloneDav({ tls }));
  const proxy = await startServerProcess(makeServerFolder().dir, (port) => [
    'microsocks',
    '-i',
    '127.0.0.1',
    '-p',
    String(port),
  ]);
  onTestFinished(proxy.stop);
  await sluice.set({ proxy: `socks5://127.0.0.1:${proxy.port}`, noProxy: '' });
  expect(
    await copy(
      sluice,
      join(writeTree(tempFolder(), { file: seededBytes(2 * MIB) }), 'file'),
      folder,
    ),
  ).toMatchObject(DONE);
  expect(proxy.log()).toContain(`127.0.0.1:${server.port}`);
  await proxy.kill();
  expect(await sluice.call('locations.test', { address: folder })).toMatchObject({ ok: false });
});

test('an untrusted certificate is refused', async () => {
  const { sluice } = await engineWithOwnServer(() => startRcloneDav({ tls: true }));
  await sluice.set({ caFile: '' });
  expect(await sluice.call('locations.test', { address: 'srv:' })).toMatchObject({
    error: { code: 'tls' },
  });
});

test('an upload says that a pause would discard it', async () => {
  const { sluice, folder } = await engineWithOwnServer(() => startRcloneDav({ tls: false }));
  await sluice.set({ speedLimit: 10_000 });
  const source = join(writeTree(tempFolder(), { file: seededBytes(8 * MIB) }), 'file');
  const id = await addCopy(sluice, source, folder);
  expect(await sluice.until(id, ({ bytes }) => bytes > 0)).toMatchObject({ canResume: false });
});
