import { SluiceError, toErrorInfo, templateOf } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import type { ByteRange } from '../../../../../shared/task.ts';
import type { PartFile } from '../../../../base/fs/part-file.ts';
import { truncated } from '../../../../base/net/errors.ts';
import { strongEtag, type Validators } from '../../../http/validators.ts';
import { mayBeExpiry } from '../../../transfer/expired-link.ts';
import { Mismatch } from '../mismatch.ts';
import {
  requireSameSamples,
  samplesOf,
  samplesOfFile,
  tailOf,
  type ReadRange,
} from '../sampling.ts';
import type { RangeResponse, Source } from '../source.ts';
import type { DownloadContext } from '../spec.ts';
import type { TransferPlan } from './range-allocator.ts';
import { SegmentedTransfer } from './segmented-transfer.ts';

const MIRROR_SAMPLES_AT_ONCE = 2;

/** Takes the whole file from one answer. It reads to the body's end, to notice a cut or an excess. */
export async function fillFromStream(
  { body, end }: RangeResponse,
  host: string,
  part: PartFile,
  context: DownloadContext,
): Promise<void> {
  const { throttle, signal } = context;
  let position = 0;
  context.describe = () => ({
    segments: part.received.list(),
    connections: [
      {
        host,
        range: { start: position, end: end === Infinity ? position : end },
        bytesPerSecond: context.bytesPerSecond,
      },
    ],
  });
  const write = (bytes: Buffer): Promise<void> | undefined => {
    const hasRoom = part.write(position, bytes);
    position += bytes.length;
    context.addBytes(bytes.length);
    return hasRoom;
  };
  const writeThrottled = async (chunk: Buffer): Promise<void> => {
    for (let rest = chunk; rest.length > 0;) {
      const length = await throttle.take(rest.length, signal);
      await write(rest.subarray(0, length));
      rest = rest.subarray(length);
    }
  };
  await body.consume((chunk) => {
    signal.throwIfAborted();
    return throttle.limited ? writeThrottled(Buffer.from(chunk)) : write(chunk);
  });
  signal.throwIfAborted();
  if (end !== Infinity && position !== end) throw truncated(host);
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
  if (transfer.contradiction?.reason === 'changed') return requireNotTorn(plan);

  // Without a strong ETag or a hash, only the bytes can show that all answers were of one version.
  const spans = [...earlier, ...transfer.delivered].sort((a, b) => a.start - b.start);
  if (spans.length > 1 && !checksum && !pieces && !strongEtag(reference.version ?? version)) {
    context.setPhase('verifying');
    const witness = transfer.delivered.at(-1)?.source ?? reference;
    const read: ReadRange = (range) => witness.read(range, version, context.signal);
    await requireSameSamples(samplesOf(spans), [read, (range) => part.read(range)]).catch(
      (error: unknown) => {
        // The seams have been compared, so a link that has just run out costs nothing.
        if (!mayBeExpiry(error)) throw error;
      },
    );
  }
}

/** A file that is rewritten in place changes under its own answer: an old start, and a new end. */
async function requireNotTorn({ context, part, version, reference }: TransferPlan): Promise<void> {
  const anyVersion = { ...version, size: null };
  const matches = async (range: ByteRange): Promise<boolean> =>
    (await reference.read(range, anyVersion, context.signal)).equals(await part.read(range));
  const whole = { start: 0, end: version.size };
  reference.version = undefined;
  try {
    if (!(await matches(tailOf(whole))) || (await matches(samplesOf([whole])[0] ?? whole))) return;
  } catch (error) {
    context.signal.throwIfAborted();
    // A link that gives no second answer has nothing to say against its first.
    if (error instanceof SluiceError) return;
    throw error;
  }
  throw new Mismatch('changed');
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
    const { host, link } = mirror;
    const isDifferent = error instanceof Mismatch && error.reason === 'changed';
    if (isDifferent && link === urls[0] && !checksum && !pieces) throw new Mismatch('wrong-mirror');
    context.log(
      isDifferent
        ? msg('download.mirror-differs', { host })
        : msg('download.mirror-failed', { host, cause: templateOf(toErrorInfo(error)) }),
    );
    return false;
  }
}
