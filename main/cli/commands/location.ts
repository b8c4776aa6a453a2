import { REMOTE_SCHEMES } from '../../../shared/backends/index.ts';
import { defineCommand } from '../command.ts';
import { UsageError } from '../exit-status.ts';
import { LOCATION_ACTIONS } from '../locations/location-actions.ts';
import { locationOptions } from '../locations/location-options.ts';
import { withEngine } from '../with-engine.ts';

export const command = defineCommand({
  summary: 'Save, test and browse SFTP, WebDAV, FTP and S3 locations',
  operands: 'ACTION',
  details: `Actions:
  list              Show the saved locations
  add NAME ADDRESS  Save one, so that NAME:PATH works wherever a path does
  remove NAME       Forget one, and its login
  test PLACE        Log in and list the folder; PLACE is NAME, NAME:PATH or an address
  ls PLACE          Show what a folder holds
  trust PLACE       Accept the key of an unknown SFTP server
  sign-in NAME      Sign in with OAuth 2 through the browser

Addresses start with ${REMOTE_SCHEMES.map((scheme) => `${scheme}://`).join(', ')}.
user@host:path is an SFTP address, as in rsync and scp.`,
  options: locationOptions,

  run(options, [name = 'list', ...operands]) {
    const action = Object.hasOwn(LOCATION_ACTIONS, name) ? LOCATION_ACTIONS[name] : undefined;
    if (!action)
      throw new UsageError(`The actions are: ${Object.keys(LOCATION_ACTIONS).join(', ')}.`);
    if (operands.length !== action.takes.length)
      throw new UsageError(`Write: ${['sluice location', name, ...action.takes].join(' ')}`);
    return withEngine((engine) => action.run(engine, operands, options));
  },
});
