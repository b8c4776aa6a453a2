import type { AccessRequest } from '../../shared/api/downloads.ts';
import type { EngineClient } from '../../shared/api/index.ts';
import type { KnownLink } from '../../shared/api/links.ts';
import { MAX_CONNECTIONS, type ConflictPolicy } from '../../shared/task.ts';
import { withoutCredentials } from '../../shared/redact.ts';
import { parseBytes } from '../../shared/parse-bytes.ts';
import { unlessAborted } from '../base/async/abort.ts';
import { accessOptions } from './access-options.ts';
import { EXIT, type ExitStatus } from './exit-status.ts';
import { runRequest } from './foreground/run-request.ts';
import { catchInterrupt } from './interrupt.ts';
import { withoutItems, type GatheredLinks } from './link-list.ts';
import { text, wholeNumber } from './option-values.ts';
import { flag, single, type OptionValues } from './options.ts';
import { outcomeOf, printOutcomes, reportOptions } from './output/outcome.ts';
import { warn } from './output/streams.ts';
import { submissionOptions, toSubmission } from './submission-options.ts';
import { toLocalPath } from './address-operand.ts';

const MAX_WARNINGS = 5;

/** The options of every command that downloads links. */
export const downloadOptions = {
  dir: single('DIR', text, 'Save into this folder (default: the current one)', 'd'),
  connections: single(
    'N',
    wholeNumber(1, MAX_CONNECTIONS),
    'Use this many connections per file',
    'x',
  ),
  'lowest-speed-limit': single(
    'RATE',
    parseBytes,
    'Fail a download that stays at or below this speed, such as 50K',
  ),
  'skip-known': flag('Skip links that are already queued or downloaded'),
  ...accessOptions,
  ...submissionOptions,
  ...reportOptions,
};

const WHEN_DOWNLOADED: Record<ConflictPolicy, string> = {
  rename: 'Downloading another copy.',
  replace: 'Downloading it again, and replacing any file of the same name.',
  skip: 'It is downloaded again only if no file of the same name exists.',
};

function warnOfKnown(known: KnownLink[], { items }: GatheredLinks, policy: ConflictPolicy): void {
  for (const { index, state, taskId, path } of known.slice(0, MAX_WARNINGS)) {
    const link = withoutCredentials(items[index]?.url ?? '');
    warn(
      state === 'done'
        ? `${link} was downloaded before, to ${path}. ${WHEN_DOWNLOADED[policy]}`
        : `${link} is already in the queue as task ${taskId}. Adding it a second time.`,
    );
  }
  if (known.length > MAX_WARNINGS)
    warn(`In total, ${known.length} of the links are already downloaded or queued.`);
  warn('To skip such links, use --skip-known.');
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
    const { completed = [] } = found;
    const notice = 'It was already complete.';
    printOutcomes(
      completed.map((task) => ({ ...outcomeOf(task), notice })),
      options,
    );
    if (found.items.length + found.problems.length + completed.length === 0)
      warn('There are no links to download.');
    const urls = quiet && !skipsKnown ? [] : found.items.map(({ url }) => url);
    const known = await engine.call('links.known', { urls });
    // A command's own unfinished tasks are resumed, so they are never skipped.
    const skipped = skipsKnown ? known.filter(({ isResumable }) => !isResumable) : [];
    const { items, problems } = (links =
      skipped.length > 0 ? withoutItems(found, new Set(skipped.map(({ index }) => index))) : found);
    const dir = toLocalPath(options.dir ?? '.');
    const added = await engine.call('downloads.add', { ...request, items, dir });
    const own = new Set<number | null>(known.length > 0 ? added.ids : []);
    const repeated = known.filter(({ taskId }) => !own.has(taskId));
    if (!quiet && skipped.length > 0) {
      warn(`Skipped ${skipped.length} of ${urls.length} links: already downloaded or queued.`);
    } else if (!quiet && repeated.length > 0) {
      const policy = request.onConflict ?? (await engine.call('settings.get', {})).onConflict;
      warnOfKnown(repeated, found, policy);
    }
    const bad = problems.map((problem, offset) => ({ ...problem, index: items.length + offset }));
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
