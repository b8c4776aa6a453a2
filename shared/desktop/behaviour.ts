// Free of zod, since the window imports these values.

export const CLOSE_ACTIONS = ['automatic', 'background', 'quit'] as const;
export const NOTIFICATION_LEVELS = ['all', 'failures', 'none'] as const;
export const COUNTDOWN_BOUNDS = { min: 3, max: 3600 };

export const WHEN_DONE_ACTIONS = ['nothing', 'notify', 'quit', 'sleep', 'shut-down'] as const;
export type WhenDoneAction = (typeof WHEN_DONE_ACTIONS)[number];
/** The actions that come after a countdown. */
export type FinalAction = Exclude<WhenDoneAction, 'nothing' | 'notify'>;

/** `dueAt` is when the countdown ends, while there is one. */
export type WhenDone =
  { action: WhenDoneAction; dueAt: null } | { action: FinalAction; dueAt: number };

/** What the desktop asks of the page. */
export type DesktopCommand =
  | { type: 'add-download'; links?: string[] }
  | { type: 'open'; links: string[]; files: string[] }
  | { type: 'add-copy' }
  | { type: 'show'; screen: string; view: string }
  | { type: 'copy-diagnostics' };
