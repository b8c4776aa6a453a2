import type { AccessRequest } from '../../../shared/api/downloads.ts';
import type { Settings } from '../../../shared/settings.ts';
import type { LinkEntry } from './read-links.ts';
import { newDraft, type SubmissionDraft } from './submission-fields.tsx';

/** What the dialog starts with. Nothing is added until the user agrees. */
export interface DownloadPrefill {
  links?: string[];
  /** Paths of lists or Metalink files. */
  files?: string[];
  /** The file's name, for a single link. */
  name?: string;
  /** The user has just pasted or dropped them, so Enter starts. */
  isUsersOwn?: boolean;
}

export interface DownloadDraft {
  text: string;
  files: string[];
  /** Undefined until the user changes it, which leaves the choice to the categories. */
  dir: string | undefined;
  name: string;
  mirrors: string;
  /** A checksum, or the link or path of a file of them. */
  checksum: string;
  connections: number;
  maxHeight: number | undefined;
  expandsPatterns: boolean;
  skipsKnown: boolean;
  /** The tick boxes that the user has changed, by `tickKey`. */
  ticks: ReadonlyMap<string, boolean>;
  access: AccessRequest;
  submission: SubmissionDraft;
}

export function newDownloadDraft(prefill: DownloadPrefill, settings: Settings): DownloadDraft {
  return {
    text: prefill.links?.join('\n') ?? '',
    files: prefill.files ?? [],
    dir: undefined,
    name: prefill.name ?? '',
    mirrors: '',
    checksum: '',
    connections: settings.connections,
    maxHeight: undefined,
    expandsPatterns: true,
    skipsKnown: false,
    ticks: new Map(),
    access: {},
    submission: newDraft(settings),
  };
}

/** Not the line, so that a tick stays with its link while the text is edited. */
export function tickKey({ item }: LinkEntry): string {
  return `${item.url} ${item.name ?? ''}`;
}

export function isTicked(draft: DownloadDraft, entry: LinkEntry, isKnown: boolean): boolean {
  return draft.ticks.get(tickKey(entry)) ?? !(draft.skipsKnown && isKnown);
}
