import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '../support/free-port.ts';
import { startDaemon } from './daemon.ts';
import type { Stage } from './scenario.ts';

/** Everything by which Syncthing would reach beyond loopback. */
const OFFLINE = {
  globalAnnounceEnabled: false,
  localAnnounceEnabled: false,
  relaysEnabled: false,
  natEnabled: false,
  crashReportingEnabled: false,
  startBrowser: false,
  urAccepted: -1,
  autoUpgradeIntervalH: 0,
  stunKeepaliveStartS: 0,
};

/** Two instances that share one folder each. Returns a reader of their CPU seconds together. */
export async function startSyncthingPair(stage: Stage, folders: string[]): Promise<() => number> {
  const instances = [];
  for (const folder of folders) {
    const home = `${folder}-syncthing`;
    execFileSync('syncthing', ['generate', '--home', home, '--no-port-probing'], {
      stdio: 'ignore',
    });
    const generated = readFileSync(join(home, 'config.xml'), 'utf8');
    const [, version, id] =
      /<configuration version="(\d+)"[^]*?<device id="([^"]+)"/.exec(generated) ?? [];
    instances.push({ folder, home, version, id, address: `tcp://127.0.0.1:${await freePort()}` });
  }
  const readers = instances.map(({ folder, home, version, address }) => {
    mkdirSync(join(folder, '.stfolder'));
    const options = Object.entries({ ...OFFLINE, listenAddress: address });
    writeFileSync(
      join(home, 'config.xml'),
      `<configuration version="${version}">
        <folder id="bench" path="${folder}" rescanIntervalS="3600" fsWatcherEnabled="true" fsWatcherDelayS="1">
          ${instances.map(({ id }) => `<device id="${id}"/>`).join('')}
        </folder>
        ${instances.map((peer) => `<device id="${peer.id}"><address>${peer.address}</address></device>`).join('')}
        <gui enabled="false"/>
        <options>${options.map(([name, value]) => `<${name}>${value}</${name}>`).join('')}</options>
      </configuration>`,
    );
    // STMONITORED keeps it in one process, whose CPU time can be read.
    const env = { STMONITORED: 'yes', STNOUPGRADE: '1' };
    return startDaemon(stage, ['syncthing', 'serve', '--home', home, '--no-browser'], env);
  });
  return () => readers.reduce((sum, read) => sum + read(), 0);
}
