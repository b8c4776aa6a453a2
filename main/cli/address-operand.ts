import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { isRemoteAddress, isRemoteScheme, schemeOf } from '../../shared/address.ts';
import { splitScpAddress } from '../../shared/scp-address.ts';
import { withoutCredentials } from '../../shared/redact.ts';
import { expandHome } from '../base/fs/file-names.ts';
import { UsageError } from './exit-status.ts';
import { warn } from './output/streams.ts';

const firstNameOf = (operand: string): string => operand.split('/', 1)[0] ?? '';

/** Refuses what was surely meant as an address, though it has no colon to make it one. */
function refuseMistyped(operand: string): void {
  if (existsSync(firstNameOf(operand))) return;
  const scheme = /^(\w+);?\/\//.exec(operand)?.[1]?.toLowerCase();
  if (isRemoteScheme(scheme) || scheme === 'http' || scheme === 'https')
    throw new UsageError(`An address starts with ${scheme}://. Start a local path with ./ or /.`);
  if (process.platform !== 'win32' && operand.startsWith('\\\\'))
    throw new UsageError(`${operand} is a Windows share. Mount it, and give its local path.`);
}

/** A local name may hold a colon too, such as `notes 10:30.txt`. */
function isExistingLocalPath(operand: string): boolean {
  const firstName = firstNameOf(operand);
  if (schemeOf(operand) || !existsSync(firstName)) return false;
  const parts = splitScpAddress(operand);
  // A folder named `user@host:backup` is most often left from an address that was misread.
  if (parts?.user)
    throw new UsageError(
      `${firstName} exists here, and also names a server. Write ./${operand} for the local ` +
        'path, or an sftp:// address for the server.',
    );
  if (parts) warn(`${operand} is taken as a local path, because ${firstName} exists here.`);
  return true;
}

/** Turns an operand into what the engine takes: a remote address as it is, or a full path. */
export function toAddress(operand: string): string {
  // An unset shell variable must not come to mean the current folder.
  if (operand === '') throw new UsageError('A path is empty.');
  if (isRemoteAddress(operand) && !isExistingLocalPath(operand)) return operand;
  refuseMistyped(operand);
  // The shell leaves the tilde of `--dir=~/x` alone, and Windows shells leave every one.
  return resolve(expandHome(operand));
}

/** For an option that only takes a path on this computer. */
export function toLocalPath(operand: string): string {
  const address = toAddress(operand);
  if (!isRemoteAddress(address)) return address;
  throw new UsageError(
    `${withoutCredentials(operand)} looks like an address, but a local path is needed here. Start ` +
      'the path with ./ or /, or use "sluice copy" to upload.',
  );
}
