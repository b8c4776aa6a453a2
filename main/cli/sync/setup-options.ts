import type { EngineClient } from '../../../shared/api/index.ts';
import { parseBytes } from '../../../shared/parse-bytes.ts';
import {
  DEFAULT_SETUP,
  SYNC_MODES,
  type Both,
  type SyncPair,
  type SyncSetup,
} from '../../../shared/sync.ts';
import { UsageError } from '../exit-status.ts';
import { oneOf, text, wholeNumber } from '../option-values.ts';
import { flag, repeated, single, type OptionValues } from '../options.ts';
import { toAddress } from '../address-operand.ts';

export const FOLDER_OPERANDS = 'A B | PAIR';

const days = (given: string): number | null =>
  given === 'forever' ? null : wholeNumber(1, 36_500)(given);

const sizeLimit = (given: string): number | null => (given === 'none' ? null : parseBytes(given));

export const setupOptions = {
  mode: single('MODE', oneOf(SYNC_MODES), 'update (the default), mirror or two-way'),
  exclude: repeated('PATTERN', text, 'Leave out what this .gitignore pattern matches'),
  'min-size': single('SIZE', parseBytes, 'Leave out smaller files'),
  'max-size': single('SIZE', parseBytes, 'Leave out larger files'),
  checksum: flag('Compare contents instead of trusting size and time'),
  'keep-versions': single('DAYS', days, 'Keep old versions this long from now on, or "forever"'),
  'max-versions-size': single('SIZE', sizeLimit, 'Limit the versions of each side, or "none"'),
};

/** What is given on the command line goes on top of a saved pair's own choices. */
export function withOptions(
  base: SyncSetup,
  options: OptionValues<typeof setupOptions>,
): SyncSetup {
  const {
    'keep-versions': keepVersionsDays = base.keepVersionsDays,
    'max-versions-size': maxVersionsBytes = base.maxVersionsBytes,
  } = options;
  return {
    ...base,
    mode: options.mode ?? base.mode,
    compare: options.checksum ? 'content' : base.compare,
    exclude: [...base.exclude, ...options.exclude],
    minBytes: options['min-size'] ?? base.minBytes,
    maxBytes: options['max-size'] ?? base.maxBytes,
    keepVersionsDays,
    maxVersionsBytes,
  };
}

export async function pairNamed(engine: EngineClient, name: string): Promise<SyncPair> {
  const pair = (await engine.call('sync.pairs', {})).find((each) => each.name === name);
  if (pair) return pair;
  throw new UsageError(
    `No saved pair is named "${name}". Give two folders, or see "sluice pairs".`,
  );
}

/** Reads two folders, or the name of a saved pair. */
export async function setupOf(engine: EngineClient, operands: string[]): Promise<SyncSetup> {
  const [first, second, ...rest] = operands;
  if (first === undefined || rest.length > 0)
    throw new UsageError('Give two folders, or the name of a saved pair.');
  if (second === undefined) return (await pairNamed(engine, first)).setup;
  return { ...DEFAULT_SETUP, left: toAddress(first), right: toAddress(second) };
}

export async function foldersOf(engine: EngineClient, operands: string[]): Promise<Both<string>> {
  const { left, right } = await setupOf(engine, operands);
  return { left, right };
}
