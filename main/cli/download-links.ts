import type { AccessRequest } from '../../shared/api/downloads.ts';
import type { EngineClient } from '../../shared/api/index.ts';
import type { KnownLink } from '../../shared/api/links.ts';
import { MAX_CONNECTIONS } from '../../shared/task.ts';
import { withoutCredentials } from '../../shared/redact.ts';
import { parseBytes } from '../../shared/parse-bytes.ts';
import { unlessAborted } from '../base/async/abort.ts';
import { accessOptions } from './access-options.ts';
import { EXIT, type ExitStatus } from './exit-status.ts';
import { runRequest } from './foreground/run-request.ts';
import { catchInterrupt } from './interrupt.ts';
import type { GatheredLinks } from './link-list.ts';
import { text, wholeNumber } from './option-values.ts';
import { flag, single, type OptionValues } from './options.ts';
import { reportOptions } from './output/outcome.ts';
import { warn } from './output/streams.ts';
import { submissionOptions, toSubmission } from './submission-options.ts';
import { toLocalPath } from './address-operand.ts';

const MAX_WARNINGS = 5;

/** The options of every command that downloads links. */
export const downloadOptions = {
  dir: single('DIR', text, 'Save into this folder (default: the current one)', 'd'),
  connections: single('N', wholeNumber(1, MAX_CONNECTIONS), 'Connections for each file', 'x'),
  'lowest-speed-limit': single(
    'RATE',
    parseBytes,
    'Fail a download that stays this slow, such as 50K',
  ),
  'skip-known': flag('Leave out links that are already queued or downloaded'),
  ...accessOptions,
  ...submissionOptions,
  ...reportOptions,
};

function warnOfKnown(known: KnownLink[], { items }: GatheredLinks): void {
  for (const { index, state, taskId, path } of known.slice(0, MAX_WARNINGS)) {
    const where = state === 'done' ? `downloaded, to ${path}` : `in the queue, as task ${taskId}`;
    warn(`${withoutCredentials(items[index]?.url ?? '')} is already ${where}.`);
  }
  if (known.length > MAX_WARNINGS)
    warn(`So are ${known.length - MAX_WARNINGS} more. --skip-known leaves such links out.`);
}

function without(known: KnownLink[], links: GatheredLinks): GatheredLinks {
  const skipped = new Set(known.map(({ index }) => index));
  const isKept = (_: unknown, index: number): boolean => !skipped.has(index);
  return { ...links, items: links.items.filter(isKept), lines: links.lines.filter(isKept) };
}

/** Downloads what `gather` finds in the foreground, and reports its bad lines as failures. */
export async function downloadLinks(
  commandName: string,
  gather: (engine: EngineClient) => Promise<GatheredLinks>,
  access: AccessRequest,
  options: OptionValues<typeof downloadOptions>,
): Promise<ExitStatus> {
  const {
    quiet,
    connections,
    'skip-known': skipsKnown,
    'lowest-speed-limit': lowestSpeed,
  } = options;
  const request = { ...toSubmission(commandName, options), ...access, connections, lowestSpeed };
  let links: GatheredLinks | undefined;

  async function add(engine: EngineClient) {
    const found = await unlessAborted(gather(engine), catchInterrupt());
    if (!quiet) found.notes.forEach(warn);
    if (found.items.length + found.problems.length === 0) warn('There are no links to download.');
    const urls = quiet && !skipsKnown ? [] : found.items.map(({ url }) => url);
    const known = await engine.call('links.known', { urls });
    // A command's own unfinished tasks are taken up again, so they are never left out.
    const skipped = skipsKnown ? known.filter(({ isResumable }) => !isResumable) : [];
    const { items, problems } = (links = skipped.length > 0 ? without(skipped, found) : found);
    const dir = toLocalPath(options.dir ?? '.');
    const added = await engine.call('downloads.add', { ...request, items, dir });
    const own = new Set<number | null>(known.length > 0 ? added.ids : []);
    if (!quiet && skipped.length > 0)
      warn(`Left out ${skipped.length} known of ${urls.length} links.`);
    else if (!quiet)
      warnOfKnown(
        known.filter(({ taskId }) => !own.has(taskId)),
        found,
      );
    const bad = problems.map((problem, place) => ({ ...problem, index: items.length + place }));
    return { ...added, rejected: [...bad, ...added.rejected] };
  }

  function origin(index: number) {
    const item = links?.items[index];
    const problem = links?.problems[index - links.items.length];
    return { source: item?.url ?? '', line: item ? links?.lines[index] : problem?.line };
  }

  return runRequest({ add, origin }, options).catch((error: unknown) => {
    if (error === catchInterrupt().reason) return EXIT.interrupted;
    throw error;
  });
}
