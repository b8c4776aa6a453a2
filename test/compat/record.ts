// Usage: npm run compat:record -- CHECKOUT
// Records what the release in CHECKOUT, which must be built, stores and answers.
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { exitWith } from '../../scripts/command.ts';
import { ISOLATED_ENVIRONMENT } from '../support/isolated-environment.ts';
import { startFixtureServer } from './fixture-server.ts';
import { Installation } from './installation.ts';
import { restoreSnapshot, saveSnapshot } from './snapshot.ts';
import * as surface from './surface.ts';
import { playUserHistory } from './user-history.ts';

const checkout = resolve(process.argv[2] ?? exitWith('Name a built checkout of a release.'));
const { version } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const folder = join(import.meta.dirname, 'releases', version);
mkdirSync(folder, { recursive: true });

Object.assign(process.env, ISOLATED_ENVIRONMENT);
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'sluice-record-')));
const server = await startFixtureServer();
try {
  const original = new Installation(checkout, join(scratch, 'original'), server);
  await playUserHistory(original);
  saveSnapshot(original, folder);

  const sections: string[] = [];
  for (const [name, ask] of Object.entries(surface)) {
    // The release answers from a restored copy, which shows that the snapshot is complete.
    const user = new Installation(checkout, join(scratch, name), server);
    restoreSnapshot(user, folder);
    sections.push(`"${name}": ${oneEntryPerLine(await ask(user))}`);
  }
  writeFileSync(join(folder, 'surface.json'), `{\n${sections.join(',\n')}\n}\n`);
  console.log(`Recorded ${folder}`);
} finally {
  server.close();
  rmSync(scratch, { recursive: true });
}

function oneEntryPerLine(answer: object): string {
  if (Array.isArray(answer)) return JSON.stringify(answer);
  const entries = Object.entries(answer).map((entry) => entry.map((part) => JSON.stringify(part)));
  return `{\n${entries.map((entry) => `  ${entry.join(': ')}`).join(',\n')}\n}`;
}
