import { isRemoteAddress } from '../../../shared/address.ts';
import { withoutCredentials } from '../../../shared/redact.ts';
import { expandWildcards } from '../../base/fs/wildcards.ts';
import { defineCommand } from '../command.ts';
import { UsageError } from '../exit-status.ts';
import { runRequest } from '../foreground/run-request.ts';
import { reportOptions } from '../output/outcome.ts';
import { toAddress } from '../address-operand.ts';
import { submissionOptions, toSubmission } from '../submission-options.ts';

/** A pattern that matches nothing stays, and is reported as missing. */
function expandOnWindows(source: string): string[] {
  const expands = process.platform === 'win32' && !isRemoteAddress(source);
  const matches = expands ? expandWildcards(source) : [];
  return matches.length > 0 ? matches : [source];
}

export const command = defineCommand({
  summary: 'Copy files and folders into a folder',
  operands: 'SOURCE... DEST_DIR',
  details:
    'Times and permissions are kept, and DEST_DIR is created if it is missing.\n' +
    'Either side can be on a server: sftp://, davs://, ftps://, s3:// or a saved NAME:PATH.\n' +
    'Ctrl-C pauses. Repeat the command to resume, even after a crash.',
  options: { ...submissionOptions, ...reportOptions },

  run(options, operands) {
    const sources = operands.slice(0, -1).map(toAddress).flatMap(expandOnWindows);
    const [dir] = operands.slice(-1).map(toAddress);
    if (!dir || sources.length === 0) {
      throw new UsageError('Give what to copy, and then the folder to copy it into.');
    }
    const request = { ...toSubmission('sluice copy', options), sources, dir };
    return runRequest(
      {
        add: (engine) => engine.call('copies.add', request),
        origin: (index) => ({ source: withoutCredentials(sources[index] ?? '') }),
      },
      options,
    );
  },
});
