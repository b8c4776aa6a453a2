import { join } from 'node:path';
import { app, clipboard, shell } from 'electron';
import type { Handlers } from '../../../shared/api/method.ts';
import type { browserMethods, BrowserStatus } from '../../../shared/desktop/browser.ts';
import type { Settings } from '../../../shared/settings.ts';
import { ignore } from '../../base/async/abort.ts';
import { Pairings } from '../../rpc/browser/pairings.ts';
import type { Desktop } from '../desktop.ts';
import { onFirstUse } from './on-first-use.ts';
import { rpcPort } from './rpc-port.ts';
import { linksOffered } from './sluice-links.ts';
import { SwitchedPort } from './switched-port.ts';

function offerSluiceLinks({ onOpen, present }: Desktop): void {
  // Elsewhere the package registers the scheme.
  if (app.isPackaged && process.platform === 'win32') app.setAsDefaultProtocolClient('sluice');
  onOpen((request) => {
    const links = request.type === 'link' && linksOffered(request.url);
    if (links) present('browser.linksOffered', { links });
  });
}

function extensionFolder(): string {
  // A browser cannot read inside the app's archive, so a package keeps the folder beside it.
  const code = app.getAppPath();
  return join(code.endsWith('.asar') ? process.resourcesPath : code, 'extension');
}

/** Everything by which other programs reach the app: the extension, RPC and `sluice://` links. */
export function browserHandlers(desktop: Desktop): Handlers<typeof browserMethods> {
  const { engine, home } = desktop;
  let known: Pairings | undefined;
  let presentedId: string | undefined;
  const pairings = onFirstUse(async () => (known = await Pairings.open(home, announce)));
  const rpc = rpcPort(desktop, announce);
  const handOff = new SwitchedPort(async (port: number) => {
    const { startHandOffServer } = await import('../../rpc/browser/server.ts');
    return startHandOffServer({ engine, port, pairings: await pairings() });
  }, announce);

  function status(): BrowserStatus {
    const { browsers = [], asking = null } = known ?? {};
    return { rpc: rpc.port.state, handOff: handOff.state, browsers, asking };
  }

  /** Only a new question brings the window forward. */
  function announce(): void {
    const now = status();
    const isNewQuestion = now.asking !== null && now.asking.id !== presentedId;
    presentedId = now.asking?.id;
    (isNewQuestion ? desktop.present : desktop.send)('browser.changed', now);
  }

  function follow(settings: Settings): void {
    rpc.follow(settings);
    void handOff.follow(settings.browser.enabled ? settings.browser.port : null);
  }

  engine.on('settings.changed', follow);
  // An engine that cannot answer this stops the app's start by itself.
  engine.call('settings.get', {}).then(follow, ignore);
  desktop.onQuit(() => rpc.port.follow(null));
  desktop.onQuit(() => handOff.follow(null));
  offerSluiceLinks(desktop);

  return {
    'browser.status': status,
    'browser.answer': async ({ id, allow }) => (await pairings()).answer(id, allow),
    'browser.forget': async ({ id }) => (await pairings()).forget(id),
    'browser.showExtension': () => shell.showItemInFolder(join(extensionFolder(), 'manifest.json')),
    'rpc.secret': rpc.secret,
    'rpc.copySecret': async () => clipboard.writeText(await rpc.secret()),
    'rpc.renewSecret': () => rpc.renewSecret(),
  };
}
