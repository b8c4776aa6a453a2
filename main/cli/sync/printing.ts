import type { ErrorCode, ErrorInfo } from '../../../shared/errors.ts';
import type { Message } from '../../../shared/messages/message.ts';
import type { SyncAction, SyncChange, SyncReason } from '../../../shared/sync.ts';
import { alignColumns } from '../output/columns.ts';
import { printable, printableJson } from '../output/printable.ts';
import { stderr, stdout, warn } from '../output/streams.ts';
import { pathText } from './path-text.ts';

const PAGE = 2000;

const ACTIONS: Record<SyncAction, string> = {
  copy: 'copy to',
  move: 'move in',
  delete: 'delete in',
  conflict: 'conflict in',
  stamp: 'set time in',
  'make-folder': 'create in',
  'remove-folder': 'remove in',
  problem: 'problem in',
};

const REASONS: Record<SyncReason, string> = {
  new: 'new',
  newer: 'newer',
  changed: 'changed',
  differs: 'differs',
  deleted: 'deleted on the other side',
  extra: 'not in A',
  renamed: 'renamed',
  'both-changed': 'changed on both sides; both are kept',
  'edit-beats-deletion': 'edited on one side, deleted on the other',
  'kind-changed': 'a file on one side, a folder on the other',
  'same-content': 'same content',
  chosen: 'chosen in the preview',
  undone: 'undone',
};

const HINTS: Partial<Record<ErrorCode, string>> = {
  'mass-delete':
    'To confirm, add --allow-mass-delete. To get the files back instead, add --copy-back.',
  'root-changed': 'To start over with the folders as they are now, add --reset.',
};

/** A disk that went away during the run has to come back. A reset would fill its mount point. */
const DISCONNECTED: (Message['key'] | undefined)[] = ['disk.rootChanged', 'sync.root.lost'];

/** Names the option that gets past a refusal. */
export function printHint(error: ErrorInfo | null | undefined): void {
  const hint = error && HINTS[error.code];
  if (hint && !DISCONNECTED.includes(error.template?.key)) warn(hint);
}

export function describeChange({ action, side, path, from, reason, error }: SyncChange): string {
  const what = `${ACTIONS[error ? 'problem' : action]} ${side === 'left' ? 'A' : 'B'}`.padEnd(13);
  const name = action.endsWith('folder') ? `${path}/` : from ? `${from} -> ${path}` : path;
  return `${what}  ${pathText(name || './')}  (${error?.message ?? REASONS[reason ?? 'changed']})`;
}

/** Prints a list of any length a page at a time. */
export async function printPages<Item>(
  pageAt: (page: { offset: number; limit: number }) => Promise<Item[]>,
  describe: ((item: Item) => string) | 'json',
): Promise<void> {
  const lineOf = (item: Item): string =>
    `${describe === 'json' ? printableJson(item) : printable(describe(item))}\n`;
  for (let offset = 0, full = true; full && !stdout.closed; offset += PAGE) {
    const items = await pageAt({ offset, limit: PAGE });
    stdout.write(items.map(lineOf).join(''));
    await stdout.flushed();
    full = items.length === PAGE;
  }
}

export function printTable<Item>(
  items: Item[],
  columns: Record<string, (item: Item) => string>,
  { json, whenEmpty }: { json: boolean; whenEmpty: string },
): void {
  if (items.length === 0) return json ? undefined : stderr.write(`${whenEmpty}\n`);
  const cells = items.map((item) => Object.values(columns).map((cell) => printable(cell(item))));
  const lines = json ? items.map(printableJson) : alignColumns([Object.keys(columns), ...cells]);
  stdout.write(lines.map((line) => `${line}\n`).join(''));
}

export function localTime(ms: number): string {
  const shifted = new Date(ms - new Date(ms).getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 19).replace('T', ' ');
}
