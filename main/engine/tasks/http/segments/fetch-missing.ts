import { messageOf } from '../../../../../shared/errors.ts';
import type { ByteRange } from '../../../../../shared/task.ts';
import type { PartFile } from '../../../../base/fs/part-file.ts';
import { truncated } from '../../../../base/net/errors.ts';
import type { DownloadContext } from '../spec.ts';
import { Mismatch, strongEtag, type Validators } from '../../../http/validators.ts';
import { writeBody } from './write-body.ts';
import { requireSameSamples, samplesOf, samplesOfFile, type ReadRange } from '../sampling.ts';
import { SegmentedTransfer, type TransferPlan } from './segmented-transfer.ts';
import type { Source, RangeResponse } from '../source.ts';

const MIRROR_SAMPLES_AT_ONCE = 2;

/** The first link disagrees with the mirror that the download began on. */
export class WrongMirror extends Mismatch {
  constructor() {
    super('changed');
    this.message = 'A mirror has a different file than the link';
  }
}

/** Takes the whole file from one answer. */
export async function fillFromStream(
  { body, end }: RangeResponse,
  host: string,
  part: PartFile,
  context: DownloadContext,
): Promise<void> {
  // It reads on to the body's proper end, so that a cut or an excess is noticed.
  const cursor = { position: 0, end: Infinity };
  context.describe = () => ({
    segments: part.received.list(),
    connections: [
      {
        host,
        range: { start: cursor.position, end: end === Infinity ? cursor.position : end },
        bytesPerSecond: context.bytesPerSecond,
      },
    ],
  });
  await writeBody(body, cursor, part, context, context.signal);
  context.signal.throwIfAborted();
  if (end !== Infinity && cursor.position !== end) throw truncated(host);
}

/** Fetches what is missing by ranges, with every mirror that proves to have the same file. */
export async function fillBySegments(
  plan: TransferPlan,
  mirrors: Source[],
  opening?: RangeResponse,
): Promise<void> {
  const { context, part, version, reference } = plan;
  const { checksum, pieces } = context.task.spec;
  const earlier = part.received.list();
  const transfer = new SegmentedTransfer(plan);
  context.describe = () => ({ segments: part.received.list(), connections: transfer.views() });

  const referenceSamples = new Map<number, Promise<Buffer>>();
  for (const mirror of mirrors) {
    transfer.invite(mirror, (signal) => {
      const readReference: ReadRange = (range) => {
        const sample = referenceSamples.get(range.start) ?? reference.read(range, version, signal);
        referenceSamples.set(range.start, sample);
        return sample;
      };
      return proveMirror(mirror, version, readReference, context, signal);
    });
  }
  await transfer.run(opening);

  // Without a strong ETag or a hash, only the bytes can show that all answers were of one version.
  const stretches = [...earlier, ...transfer.delivered].sort((a, b) => a.start - b.start);
  if (stretches.length > 1 && !checksum && !pieces && !strongEtag(version)) {
    context.setPhase('verifying');
    const witness = transfer.delivered.at(-1)?.source ?? reference;
    const read: ReadRange = (range: ByteRange) => witness.read(range, version, context.signal);
    await requireSameSamples(samplesOf(stretches), [read, (range) => part.read(range)]);
  }
}

async function proveMirror(
  mirror: Source,
  version: Validators & { size: number },
  readReference: ReadRange,
  context: DownloadContext,
  signal: AbortSignal,
): Promise<boolean> {
  const { urls, checksum, pieces } = context.task.spec;
  const read: ReadRange = (range) => mirror.read(range, version, signal);
  mirror.version = undefined;
  try {
    // Piece hashes find a bad mirror exactly, so only its size is checked.
    if (pieces) await read({ start: 0, end: 1 });
    else
      await requireSameSamples(
        samplesOfFile(version.size),
        [read, readReference],
        MIRROR_SAMPLES_AT_ONCE,
      );
    return true;
  } catch (error) {
    if (signal.aborted) return false;
    const isDifferent = error instanceof Mismatch && error.reason === 'changed';
    if (isDifferent && mirror.link === urls[0] && !checksum && !pieces) throw new WrongMirror();
    context.log(
      `Not using ${mirror.host}: ${isDifferent ? 'it has a different file.' : messageOf(error)}`,
    );
    return false;
  }
}
