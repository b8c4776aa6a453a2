import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { isRemoteAddress, schemeOf } from '../../shared/address.ts';
import { UsageError } from './exit-status.ts';

/** Turns an operand into what the engine takes: a remote address as it is, or a full path. */
export function toAddress(operand: string): string {
  // An unset shell variable must not come to mean the current folder.
  if (operand === '') throw new UsageError('A path is empty.');
  if (schemeOf(operand)) return operand;
  // A local name may hold a colon too, such as `notes 10:30.txt`.
  const [firstName = ''] = operand.split('/');
  return isRemoteAddress(operand) && !existsSync(firstName) ? operand : resolve(operand);
}
