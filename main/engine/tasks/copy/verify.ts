import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import type { Entry } from '../../backends/location.ts';
import { findChecksumFault } from '../../transfer/checksum.ts';
import { hashOf } from '../../transfer/tree/same-content.ts';
import type { Transfer } from '../../transfer/tree/transfer.ts';
import type { CopyPlan, Target } from './plan.ts';
import type { CopyContext, CopySpec } from './spec.ts';

/** Refuses a source that cannot turn out to be the expected download. */
export function requireExpected(source: Entry, path: string, { checksum, size }: CopySpec): void {
  if (!checksum && size === undefined) return;
  if (source.kind !== 'file')
    throw new SluiceError('invalid-input', msg('copy.folderHasNoChecksum', { path }));
  if (size !== undefined && source.size !== size) {
    const sizes = { path, size: source.size, expected: size };
    throw new SluiceError('checksum-mismatch', msg('copy.wrongSize', sizes));
  }
}

/** Has the checksum tested before the file gets its name, or now if an equal file is there. */
export async function arrangeVerification(
  { jobs }: CopyPlan,
  target: Target,
  transfer: Transfer,
  context: CopyContext,
): Promise<void> {
  const { checksum } = context.task.spec;
  if (!checksum) return;
  const verify = async (path: string, wording?: 'verify.checksumOfExisting'): Promise<void> => {
    const fault = await findChecksumFault(
      [checksum],
      (algorithm) => hashOf(transfer.to, path, algorithm, transfer),
      wording,
    );
    if (!fault) return;
    // Nothing of this task is left there, so another download may have the name.
    context.releasePath();
    throw fault;
  };
  if (target.action === 'there') await verify(target.name, 'verify.checksumOfExisting');
  for (const job of jobs) job.verify = () => verify(job.via);
}
