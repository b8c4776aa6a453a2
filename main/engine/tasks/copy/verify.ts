import { SluiceError } from '../../../../shared/errors.ts';
import type { Entry } from '../../backends/location.ts';
import { hashOf } from '../../transfer/tree/same-content.ts';
import type { Transfer } from '../../transfer/tree/transfer.ts';
import type { CopyPlan, Placing } from './plan.ts';
import type { CopyContext, CopySpec } from './spec.ts';

/** Refuses a source that cannot turn out to be the expected download. */
export function requireExpected(
  source: Entry,
  address: string,
  { checksum, size }: CopySpec,
): void {
  if (!checksum && size === undefined) return;
  if (source.kind !== 'file')
    throw new SluiceError(
      'invalid-input',
      `${address} is a folder, which has no checksum or size.`,
    );
  if (size !== undefined && source.size !== size) {
    const message = `${address} has ${source.size} bytes, not the expected ${size}.`;
    throw new SluiceError('checksum-mismatch', message);
  }
}

/** Has the checksum tested before the file gets its name, or now if an equal file is there. */
export async function arrangeVerification(
  { jobs }: CopyPlan,
  placing: Placing,
  transfer: Transfer,
  context: CopyContext,
): Promise<void> {
  const { checksum } = context.task.spec;
  if (!checksum) return;
  const { algorithm, hex } = checksum;
  const verify = async (path: string, outcome: string): Promise<void> => {
    const actual = await hashOf(transfer.to, path, algorithm, transfer);
    if (actual === hex) return;
    // Nothing of this task is left there, so another download may have the name.
    context.releasePath();
    const message = `The file's ${algorithm} checksum is ${actual}, not the expected ${hex}. ${outcome}`;
    throw new SluiceError('checksum-mismatch', message);
  };
  if (placing.verdict === 'there')
    await verify(placing.name, 'The copy that was already here is the same.');
  for (const job of jobs) job.verify = () => verify(job.via, 'It was not kept.');
}
