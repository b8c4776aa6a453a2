import { isRemoteAddress } from '../../../shared/address.ts';
import { isMetalinkName } from '../../../shared/link-forms.ts';
import { UsageError } from '../exit-status.ts';
import { isLinkOperand } from '../link-operand.ts';

const isDownloadable = (arg: string): boolean =>
  !arg.startsWith('-') && (isLinkOperand(arg) || isRemoteAddress(arg) || isMetalinkName(arg));

/** Whether a command line that does not start with a command is meant for `get`. */
export function impliesGet(args: string[], commandNames: string[]): boolean {
  const [first = ''] = args;
  if (!first.startsWith('-')) return isDownloadable(first);
  const word = args.findIndex((arg) => !arg.startsWith('-'));
  // After one of these, the word names a file or folder, as in `sluice -i list`.
  const isValue = /^(-\w*[idoO]|--(input|dir|out.*|log|queue))$/.test(args[word - 1] ?? '');
  const command = args[word] ?? '';
  if (!isValue && commandNames.includes(command))
    throw new UsageError(`Put the command before its options: "sluice ${command} ...".`);
  return args.some((arg) => isDownloadable(arg) || /^(-[qvcL]*i|--input)/.test(arg));
}
