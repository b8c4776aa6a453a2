import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { CHECKOUT } from '../../scripts/checkout.ts';
import { tempFolder } from '../support/files.ts';
import { startFixtureServer } from './fixture-server.ts';
import { Installation } from './installation.ts';
import { restoreSnapshot } from './snapshot.ts';

const FOLDER = join(import.meta.dirname, 'releases');

export const RELEASES = readdirSync(FOLDER).map((version) => ({
  version,
  /** What each function of `surface.ts` got from the release. */
  recorded: JSON.parse(readFileSync(join(FOLDER, version, 'surface.json'), 'utf8')),
  /** This commit's build, on the state that the release left. */
  async upgrade(): Promise<Installation> {
    const server = await startFixtureServer();
    onTestFinished(() => server.close());
    const user = new Installation(CHECKOUT, tempFolder(), server);
    restoreSnapshot(user, join(FOLDER, version));
    return user;
  },
}));
