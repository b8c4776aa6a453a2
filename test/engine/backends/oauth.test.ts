import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startSignIn } from '../../../main/engine/backends/oauth/sign-in.ts';
import type { TestEngine } from '../../support/engine.ts';
import { MIB, readTree, seededBytes, tempFolder, writeTree } from '../../support/files.ts';
import {
  CLIENT_SECRET,
  startOAuthDav,
  visitSignInPage,
} from '../../support/servers/oauth-provider.ts';
import { accepts } from '../../support/servers/server-process.ts';
import { copy, DONE, engineFor, useServer } from './backends.ts';
import { bareServices } from './bare-services.ts';

const server = useServer(startOAuthDav);
const SRV = { name: 'srv' };
const listenerOf = (url: string): URL =>
  new URL(new URL(url).searchParams.get('redirect_uri') ?? '');
const isListening = (url: string): Promise<boolean> => accepts(Number(listenerOf(url).port));
const begin = async (sluice: TestEngine) =>
  (await sluice.call('locations.startSignIn', { ...SRV, openBrowser: false })).url;

async function signIn(sluice: TestEngine): Promise<void> {
  const url = await begin(sluice);
  expect(await visitSignInPage(url)).toContain('Sluice is signed in');
  await sluice.call('locations.finishSignIn', SRV);
  expect(await isListening(url)).toBe(false);
}

test('a sign-in lasts across a restart, and all tasks share one refresh', async () => {
  const { sluice, folder } = await engineFor(server());
  expect(await sluice.download('srv:file')).toMatchObject({ error: { code: 'auth-required' } });
  await signIn(sluice);
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];
  const local = writeTree(
    tempFolder(),
    Object.fromEntries(names.map((name) => [name, seededBytes(2 * MIB, name)])),
  );
  await sluice.restart();
  await sluice.set({ maxTasks: 6, maxTasksPerHost: 6 });
  for (const name of names)
    expect(await copy(sluice, join(local, name), folder)).toMatchObject(DONE);

  for (const round of [1, 2]) {
    await server().revoke('access');
    server().grants.length = 0;
    const dir = join(sluice.out, String(round));
    for (const id of await sluice.add(
      names.map((name) => `${folder}/${name}`),
      { dir },
    ))
      expect(await sluice.ended(id)).toMatchObject(DONE);
    expect(readTree(dir)).toEqual(readTree(local));
    expect(server().grants).toEqual(['refresh_token']);
  }

  await server().revoke('all');
  expect((await sluice.download(`${folder}/a`)).error).toMatchObject({
    code: 'auth-required',
    message: expect.stringContaining('Sign in'),
  });
});

test('a client with a secret signs in', async () => {
  const { sluice } = await engineFor(server());
  const login = { ...server().login, clientId: 'confidential' };
  await sluice.call('locations.save', {
    ...SRV,
    ...server().location,
    login,
    secret: CLIENT_SECRET,
    replace: true,
  });
  await signIn(sluice);
  expect(await sluice.call('locations.list', {})).toMatchObject([{ signedIn: true }]);
  expect(await sluice.call('locations.test', { address: 'srv:' })).toMatchObject({ ok: true });
});

test('a call without the state is ignored, and a refusal ends the sign-in', async () => {
  const { sluice } = await engineFor(server());
  const url = await begin(sluice);
  expect((await fetch(`${listenerOf(url).href}?code=forged&state=guess`)).status).toBe(404);
  expect(await visitSignInPage(url, 'refuse')).toContain('refused the sign-in');
  await expect(sluice.call('locations.finishSignIn', SRV)).rejects.toMatchObject({
    code: 'auth-required',
  });
  expect(await sluice.call('locations.list', {})).toMatchObject([{ signedIn: false }]);
});

test('the listener closes on cancel, on quit and on timeout', async () => {
  const { sluice } = await engineFor(server());
  for (const end of [() => sluice.call('locations.cancelSignIn', SRV), () => sluice.restart()]) {
    const url = await begin(sluice);
    expect(await isListening(url)).toBe(true);
    await end();
    await expect.poll(() => isListening(url)).toBe(false);
  }
  const { url, finished } = await startSignIn(
    { locationId: 1, login: server().login, secret: '' },
    bareServices(tempFolder()),
    20,
  );
  await expect(finished).rejects.toMatchObject({ code: 'timeout' });
  expect(await isListening(url)).toBe(false);
});

test('tokens are never asked for in the clear', async () => {
  const { sluice } = await engineFor(server());
  const login = { ...server().login, tokenUrl: 'http://provider.invalid/token' };
  await expect(
    sluice.call('locations.save', { ...server().location, name: 'other', login }),
  ).rejects.toMatchObject({ code: 'invalid-input' });
});
