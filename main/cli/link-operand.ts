const WITH_SCHEME = /^[a-z][a-z\d+.-]+:\/\//i;
const SCP_ADDRESS = /^[^\s/@]+@[^\s/:]+:/;
const HOST_AND_PATH = /^(localhost|\d+(\.\d+){3}|([\w-]+\.)+[a-z]{2,})(:\d+)?\//i;

/** Tells a link, with or without its scheme, from a file name or a command. */
export function isLinkOperand(arg: string): boolean {
  return (
    [WITH_SCHEME, SCP_ADDRESS, HOST_AND_PATH].some((form) => form.test(arg)) ||
    arg.startsWith('www.')
  );
}

/**
 * `-O URL` is curl's option and takes no value, while `-O FILE` and `-O-` are wget's. This spells
 * wget's form out as `-O -o FILE`.
 */
export function expandWgetOutput(args: string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.flatMap((arg, index) => {
    if (index >= end) return [arg];
    const [, flags, attached] = /^(-[qvcL]*O)(-|.*\..*)?$/.exec(arg) ?? [];
    if (!flags) return [arg];
    if (attached) return [flags, `--out=${attached}`];
    const next = args[index + 1];
    const isName = next === '-' || (next && !next.startsWith('-') && !isLinkOperand(next));
    return isName ? [flags, '-o'] : [flags];
  });
}
