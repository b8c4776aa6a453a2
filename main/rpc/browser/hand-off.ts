import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import type { DownloadItem } from '../../../shared/api/downloads.ts';
import type { EngineClient } from '../../../shared/api/index.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { problem } from '../../../shared/validation.ts';
import { safeFileName } from '../../base/fs/file-names.ts';
import { isWebLink } from '../web-links.ts';

const MAX_LINKS = 5000;
const START_WITHIN_MS = 5000;
const LOOK_EVERY_MS = 50;

/** The extension cannot choose a folder: the user's settings do. */
const linkSchema = z.object({
  url: z.string().refine(isWebLink, problem(msg('browser.notWebLink'))),
  cookie: z.string().optional(),
  referrer: z.string().optional(),
  userAgent: z.string().optional(),
  /** What the browser would have called the file, and the size that it was told. */
  name: z.string().optional(),
  size: z.int().min(0).optional(),
});
type Link = z.infer<typeof linkSchema>;

export const linksSchema = z.object({ links: z.array(linkSchema).min(1).max(MAX_LINKS) });
export const captureSchema = z.object({ link: linkSchema });

function itemOf({ url, cookie, referrer, userAgent, name, size }: Link): DownloadItem {
  const headers = Object.entries({ Cookie: cookie, Referer: referrer, 'User-Agent': userAgent });
  return {
    url,
    size,
    name: safeFileName(name ?? '') || undefined,
    headers: headers.filter((header): header is [string, string] => Boolean(header[1])),
  };
}

/** Resolves once the tasks are on disk. */
export async function addLinks(engine: EngineClient, links: Link[]) {
  const { ids, rejected } = await engine.call('downloads.add', { items: links.map(itemOf) });
  if (ids.length === 0 && rejected[0]) throw SluiceError.from(rejected[0].error);
  return { ids, refused: rejected.map(({ source, error }) => `${source}: ${error.message}`) };
}

async function untilFetchable(engine: EngineClient, id: number, link: Link): Promise<void> {
  for (const deadline = Date.now() + START_WITHIN_MS; Date.now() < deadline;) {
    const { task } = await engine.call('tasks.details', { id });
    if (task.error) throw SluiceError.from(task.error);
    if (task.state === 'done' || (task.bytes > 0 && task.totalBytes === link.size)) return;
    if (task.waitingFor && task.waitingFor.type !== 'slot') break;
    await sleep(LOOK_EVERY_MS);
  }
  // The task may be queued for long, so probe the server separately.
  const { url, headers } = itemOf(link);
  const { size } = await engine.call('downloads.probe', { url, access: { headers } });
  if (size !== link.size) {
    throw new SluiceError('source-changed', msg('browser.otherFile'));
  }
}

/**
 * Takes over a download that the browser has begun. The browser drops its own on success, so that
 * needs more than a task: a link that works once, or a form's answer, cannot be fetched again.
 */
export async function capture(engine: EngineClient, link: Link, browserLeft: AbortSignal) {
  const { ids } = await addLinks(engine, [link]);
  try {
    for (const id of ids) await untilFetchable(engine, id, link);
    browserLeft.throwIfAborted();
    return { ids };
  } catch (error) {
    await engine.call('tasks.control', { action: 'remove', selection: { ids } });
    throw error;
  }
}
