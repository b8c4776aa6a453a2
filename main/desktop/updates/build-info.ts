import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { publicKeyFrom } from './manifest.ts';

export interface Feed {
  /** The folder of manifests and packages, with a trailing slash. */
  url: string;
  /** Ed25519, as the base64 of its SPKI form. */
  publicKey: string;
}

/** What `npm run package` writes under `sluice` in the app's package.json. A checkout has none. */
export interface BuildInfo {
  /** Built on the fallback runtime. */
  testBuild: boolean;
  feed?: Feed;
}

export function readBuildInfo(appPath: string): BuildInfo {
  const text = readFileSync(join(appPath, 'package.json'), 'utf8');
  return (JSON.parse(text) as { sluice?: BuildInfo }).sluice ?? { testBuild: false };
}

/** HTTPS, or plain HTTP that cannot leave this machine. */
export function isSecureAddress(address: string): boolean {
  const { protocol, hostname } = new URL(address);
  const onLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
  return protocol === 'https:' || (protocol === 'http:' && onLoopback);
}

/** Refuses at build time a feed that an installed app could never use. */
export function parseFeed(address: string, publicKey: string): Feed {
  if (!URL.canParse(address) || !isSecureAddress(address)) {
    throw new SluiceError('invalid-input', msg('update.feed.insecure'));
  }
  const { origin, pathname, href } = new URL(address);
  if (href !== origin + pathname)
    throw new SluiceError('invalid-input', msg('update.feed.notFolder'));
  publicKeyFrom(publicKey);
  return { url: href.endsWith('/') ? href : `${href}/`, publicKey };
}
