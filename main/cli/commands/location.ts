import { REMOTE_SCHEMES } from '../../../shared/backends/index.ts';
import { defineCommand } from '../command.ts';
import { UsageError } from '../exit-status.ts';
import { LOCATION_ACTIONS } from '../locations/location-actions.ts';
import { locationOptions } from '../locations/location-options.ts';
import { withEngine } from '../with-engine.ts';

export const command = defineCommand({
  summary: 'Save, test and browse SFTP, WebDAV, FTP and S3 locations',
  operands: 'ACTION',
  keywords: Object.keys(LOCATION_ACTIONS),
  details: `Actions:
  list              Show the saved locations
  add NAME ADDRESS  Save a location for use as NAME:PATH
  remove NAME       Remove a location and its login
  test PLACE        Check that the login and the folder work
  ls PLACE          List a folder
  trust PLACE       Accept the key of an unknown SFTP server
  sign-in NAME      Sign in with OAuth 2 through the browser

PLACE is NAME, NAME:PATH or an address.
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
