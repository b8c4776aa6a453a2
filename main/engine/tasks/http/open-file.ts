import { hasCode, SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import type { HttpResponse } from '../../http/client.ts';
import { decodedBody } from '../../http/content-coding.ts';
import { nameOfResponse } from '../../http/file-name.ts';
import type { DownloadSpec } from '../../transfer/download-spec.ts';
import { classifyAnswer, isText } from './content-check.ts';
import type { Opening, Source } from './source.ts';

const FILE_HEADERS = ['accept-ranges', 'content-disposition', 'etag', 'last-modified'];

/** A first answer whose body is decoded, and is known not to be a page in the file's place. */
export interface OpenFile extends Opening {
  name: string;
  isPlaylist: boolean;
}

export type FileExpectations = Pick<DownloadSpec, 'as' | 'name' | 'checksum' | 'pieces' | 'size'>;

/** Every download gets its first answer through here. */
export async function openFile(
  source: Source,
  expected: FileExpectations,
  signal: AbortSignal,
  withRange = true,
): Promise<OpenFile> {
  const opening = await source.open(signal, withRange);
  // Some firewalls and scripts answer any range with status 200 and a page, or with nothing.
  const { status, headers } = opening.response;
  const isServedAsFile = status === 206 || FILE_HEADERS.some((name) => headers.has(name));
  if (!withRange || isServedAsFile) return checkOpening(opening, expected, signal);
  try {
    const file = await checkOpening(opening, expected, signal);
    if ((await file.body.peek(1)).length > 0) return file;
    file.body.close();
  } catch (error) {
    if (!hasCode(error, 'web-page')) throw error;
    const file = await openFile(source, expected, signal, false);
    // A message after a page is no more the binary file than the page was.
    if (file.isPlaylist || !(await isText(file.body))) return file;
    file.body.close();
    throw error;
  }
  return openFile(source, expected, signal, false);
}

async function checkOpening(
  opening: Opening,
  expected: FileExpectations,
  signal: AbortSignal,
): Promise<OpenFile> {
  const { source, response, version } = opening;
  let { body } = opening;
  try {
    const servedName = nameOfResponse(response);
    const name = expected.name ?? servedName;
    body = await decodedBody(response, name);
    const answer = { link: source.url, servedName, mediaType: version.mediaType, body };
    const isPlaylist = (await classifyAnswer(answer, expected)) === 'playlist';
    signal.throwIfAborted();
    if (body !== opening.body) {
      const unknownLength = { size: null, end: Infinity, version: { ...version, size: null } };
      return { ...opening, ...unknownLength, body, name, isPlaylist };
    }
    if (expected.size === undefined || version.size === null || version.size === expected.size)
      return { ...opening, name, isPlaylist };
    const sizes = { host: source.host, size: version.size, expected: expected.size };
    throw new SluiceError('source-changed', msg('download.other-size', sizes));
  } catch (error) {
    body.close();
    throw error;
  }
}

/** The response with the decoded body in place of the one that was sent. */
export function asDecodedResponse({ response, body }: OpenFile): HttpResponse {
  const headers = new Map(response.headers);
  headers.delete('content-encoding');
  return { ...response, headers, body };
}
