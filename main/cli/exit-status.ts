export const EXIT = { done: 0, failed: 1, usage: 2, interrupted: 130 } as const;
export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

/** The command line itself is wrong; nothing was started. */
export class UsageError extends Error {}

export class UnknownOptionError extends UsageError {
  readonly option: string;

  constructor(option: string) {
    super(`There is no option ${option}.`);
    this.option = option;
  }
}
