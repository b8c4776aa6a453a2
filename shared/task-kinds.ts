import { isPlaylistName } from './link-forms.ts';

/** What the user said about a link, besides its address. */
export interface LinkHints {
  /** The value of `--as`. */
  as?: string | undefined;
  name?: string | undefined;
}

/** All that code outside a kind's own folder may know about it. */
export interface TaskTraits {
  /** Whether an added link becomes this kind. A link that no kind takes is a plain download. */
  takesLink: (url: URL, hints: LinkHints) => boolean;
  /** Its source is a link and its result one file, which can be checksummed or trashed. */
  isDownload: boolean;
  /** Its links are mirrors of that very file, so an aria2 client may edit them. */
  isPlainDownload: boolean;
  /** Its spec is a `DownloadSpec`, which can be changed until the task is done. */
  isEditable: boolean;
  /** A finished task can be added again with the same spec. */
  isRepeatable: boolean;
  /** It goes into exported link lists, if its source is a link. */
  isExportable: boolean;
  /** It is shown under the last part of its path, once that is known. */
  isNamedByPath: boolean;
  /** The engine waits for it, so removing it must be reported as a pause. */
  isAwaited: boolean;
  notifiesWhenDone: boolean;
  /** Each pool has its own slots, so that one cannot starve the other. */
  pool: SlotPool;
  /** What it does in the `connecting` phase. */
  firstPhase: 'connecting' | 'comparing';
  /** `file` and `folders` give way to the icon of a known file type. */
  icon: 'file' | 'folders' | 'video' | 'sync';
}

export type SlotPool = 'transfers' | 'syncs';

const takesNone = (): boolean => false;

const download: TaskTraits = {
  takesLink: takesNone,
  isDownload: true,
  isPlainDownload: true,
  isEditable: true,
  isRepeatable: true,
  isExportable: true,
  isNamedByPath: true,
  isAwaited: false,
  notifiesWhenDone: true,
  pool: 'transfers',
  firstPhase: 'connecting',
  icon: 'file',
};

/** The keys are stored in the database: add kinds, never rename one. */
const TRAITS = {
  download,
  hls: {
    ...download,
    // Whoever names the result `.m3u8` wants the playlist itself.
    takesLink: (url, { as, name = '' }) =>
      as ? as === 'hls' : isPlaylistName(url.pathname) && !/\.m3u8?$/i.test(name),
    isPlainDownload: false,
    icon: 'video',
  },
  // Links to file servers become copies too, but the back ends recognise those.
  copy: {
    ...download,
    isDownload: false,
    isPlainDownload: false,
    isEditable: false,
    icon: 'folders',
  },
  sync: {
    takesLink: takesNone,
    isDownload: false,
    isPlainDownload: false,
    isEditable: false,
    isRepeatable: false,
    isExportable: false,
    // Its path is only one of the two folders.
    isNamedByPath: false,
    isAwaited: true,
    // A watched folder makes a task of every edit.
    notifiesWhenDone: false,
    pool: 'syncs',
    firstPhase: 'comparing',
    icon: 'sync',
  },
} satisfies Record<string, TaskTraits>;

export type TaskKind = keyof typeof TRAITS;

export const DEFAULT_KIND = 'download' satisfies TaskKind;
const TASK_KINDS = Object.keys(TRAITS) as TaskKind[];

export function traitsOf(kind: TaskKind): TaskTraits {
  return TRAITS[kind];
}

export function kindForLink(url: URL, hints: LinkHints): TaskKind {
  return TASK_KINDS.find((kind) => traitsOf(kind).takesLink(url, hints)) ?? DEFAULT_KIND;
}
