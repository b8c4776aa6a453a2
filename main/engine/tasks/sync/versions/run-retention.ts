import {
  DEFAULT_SETUP,
  SIDES,
  type Both,
  type Side,
  type SyncSetup,
} from '../../../../../shared/sync.ts';
import type { Services } from '../../../core/services.ts';
import type { Connection } from '../../../core/store/connection.ts';
import { writtenSides, type Root } from '../roots.ts';
import { asFileError } from '../safety/file-error.ts';
import { retentionFor, type RetentionSources } from '../safety/retention.ts';
import type { RunSpec } from '../spec.ts';
import {
  ensureFolderPair,
  folderPairKey,
  saveRetention,
  type FolderPair,
  type Retention,
} from '../store/folder-pairs.ts';
import { Runs } from '../store/runs.ts';
import { allPairs } from '../store/saved-pairs.ts';
import { Pruner } from './pruner.ts';

function updateRetention(
  sql: Connection,
  pair: FolderPair,
  requested: RetentionSources['requested'],
  onSides: (Retention | undefined)[] = [],
): Retention {
  const stored = [...onSides, pair.retention ?? undefined].filter((each) => each !== undefined);
  const savedDays = allPairs(sql)
    .filter(({ setup }) => folderPairKey(setup) === folderPairKey(pair.addresses))
    .map(({ setup }) => setup.keepVersionsDays);
  const retention = retentionFor({ stored, requested, savedDays });
  saveRetention(sql, pair, retention);
  return retention;
}

/** The retention that holds for a run, and a pruner for each side that can hold versions. */
export async function openPruners(
  { folders: setup, options, pairId }: RunSpec,
  roots: Both<Root>,
  pair: FolderPair,
  { store: { sql } }: Services,
  signal: AbortSignal,
): Promise<{ pruners: Map<Side, Pruner>; retention: Retention }> {
  const marked = SIDES.filter((side) => roots[side].marker !== null);
  const run = { tag: pair.tag, startedAt: new Runs(sql).list(pair.id, 1)[0]?.startedAt ?? 0 };
  const pruners = new Map<Side, Pruner>();
  for (const side of marked) {
    const pruner = await Pruner.open(roots[side].location, run, signal);
    // A side that is only read may have its marker from another pair, and must not be written in.
    const isOurs =
      writtenSides(setup).includes(side) || (await pruner.isInUse().catch(asFileError)) === true;
    if (isOurs) pruners.set(side, pruner);
  }
  const { keepVersionsDays, maxVersionsBytes } = setup;
  // A saved pair's retention was applied when it was saved.
  const requested =
    pairId !== undefined
      ? {}
      : { maxVersionsBytes, ...(!options.useStoredRetention && { keepVersionsDays }) };
  const retention = updateRetention(
    sql,
    pair,
    requested,
    [...pruners.values()].map(({ stored }) => stored),
  );
  return { pruners, retention };
}

/** Applies what the user changed when saving a pair. A default that was left alone shortens nothing. */
export function applySavedRetention(
  sql: Connection,
  setup: SyncSetup,
  before: SyncSetup | undefined,
): void {
  const was = before && folderPairKey(before) === folderPairKey(setup) ? before : DEFAULT_SETUP;
  const { keepVersionsDays, maxVersionsBytes } = setup;
  updateRetention(sql, ensureFolderPair(sql, setup), {
    ...(keepVersionsDays !== was.keepVersionsDays && { keepVersionsDays }),
    ...(maxVersionsBytes !== was.maxVersionsBytes && { maxVersionsBytes }),
  });
}
