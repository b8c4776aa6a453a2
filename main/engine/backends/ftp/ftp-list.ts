import { Writable } from 'node:stream';
import { FTPError, type FTPResponse } from 'basic-ftp';
import { ProgressTracker } from 'basic-ftp/dist/ProgressTracker.js';
import { downloadTo } from 'basic-ftp/dist/transfer.js';
import { msg } from '../../../../shared/messages/message.ts';
import { inSlices } from '../../../base/async/time-slice.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import type { Entry } from '../location.ts';
import { badListing, denied, notFound, quoted } from '../remote/remote-errors.ts';
import type { FtpConnection } from './ftp-connection.ts';
import { fromWire } from './ftp-encoding.ts';
import { parseFacts, parseListLine } from './ftp-parse.ts';
import { saysDenied, saysUnknownCommand } from './ftp-replies.ts';

const MAX_LISTING_BYTES = 256 << 20;
const ADMITS_GAPS =
  /^.*(truncat|incomplete|partial list|too many (files|entries|matches)|limit (reached|exceeded)).*$/im;

interface RawListing {
  text: string;
  /** The reply after the data. */
  closing: string;
}

/** Lists the current folder. The library's own `list` hides the closing reply. */
async function receiveListing(
  { client }: FtpConnection,
  command: string,
  displayPath: string,
): Promise<RawListing> {
  let text = '';
  const sink = new Writable({
    write(chunk: Buffer, _, done) {
      text += chunk.toString('latin1');
      done(
        text.length > MAX_LISTING_BYTES
          ? badListing(displayPath, msg('listing.tooLong'), false)
          : null,
      );
    },
  });
  const { ftp } = client;
  await client.prepareTransfer(ftp);
  const tracker = new ProgressTracker();
  const { message } = await downloadTo(sink, {
    ftp,
    tracker,
    command,
    remotePath: '',
    type: 'list',
  });
  return { text, closing: message };
}

/** A server may report success for a listing that is not the whole folder. */
function requireWhole(
  { text, closing }: RawListing,
  connection: FtpConnection,
  displayPath: string,
): void {
  const words = ADMITS_GAPS.exec(closing)?.[0];
  if (words)
    throw badListing(
      displayPath,
      msg('listing.truncated', { words: quoted(fromWire(words)) }),
      false,
    );
  if (
    saysDenied({ code: 226, message: closing }) ||
    /failed to open|could not open|can't open/i.test(closing)
  )
    throw denied(displayPath);
  // These report success for a folder that they cannot read, but leave out even its `.`.
  if (text === '' && connection.software !== undefined) throw denied(displayPath);
  if (!/(^|\n)$/.test(text)) throw badListing(displayPath, msg('listing.incomplete'));
}

export const hasMlsd = ({ features }: FtpConnection): boolean =>
  features.has('MLST') || features.has('MLSD');

/** Only a command that was not understood: any other failure must not pass for a listing. */
function mayTryNext(command: string, reply: FTPResponse): boolean {
  return (
    saysUnknownCommand(reply) || (command === 'LIST -a' && [450, 501, 550].includes(reply.code))
  );
}

/** `hasTimes` is false after LIST, whose times have no seconds, no zone and often no year. */
export async function listOn(
  connection: FtpConnection,
  folder: string,
  call: CallOptions,
): Promise<{ entries: Entry[]; hasTimes: boolean }> {
  const displayPath = connection.displayPathOf(folder);
  // LIST takes its argument as a pattern, and many servers list a missing folder as an empty one.
  const entered = await connection.enter(folder, call);
  if (entered.code >= 300) throw saysDenied(entered) ? denied(displayPath) : notFound(displayPath);
  const commands = [...(hasMlsd(connection) ? ['MLSD'] : []), 'LIST -a', 'LIST'];
  for (;;) {
    const command = commands.shift() ?? '';
    const receiving = receiveListing(connection, command, displayPath).catch((error: unknown) => {
      if (commands.length > 0 && error instanceof FTPError && mayTryNext(command, error))
        return undefined;
      throw error;
    });
    const listing = await connection.wait(receiving, folder, call);
    if (!listing) continue;
    requireWhole(listing, connection, displayPath);
    const entries: Entry[] = [];
    await inSlices(listing.text.split(/\r?\n/).filter(Boolean), (lines) => {
      for (const line of lines.map(fromWire)) {
        const parsed =
          command === 'MLSD'
            ? parseFacts(line, displayPath)
            : { entry: parseListLine(line, displayPath), isItself: false };
        if (parsed.entry && !parsed.isItself) entries.push(parsed.entry);
      }
    });
    return { entries, hasTimes: command === 'MLSD' };
  }
}
