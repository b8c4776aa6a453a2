import { basename, dirname, resolve } from 'node:path';
import type { DownloadItem, DownloadRequest } from '../../../shared/api/downloads.ts';
import { parseChecksum } from '../../../shared/checksum.ts';
import { MAX_CONNECTIONS } from '../../../shared/task.ts';
import { accessOptions, toAccess } from '../access-options.ts';
import { defineCommand } from '../command.ts';
import { EXIT, UsageError } from '../exit-status.ts';
import { runRequest } from '../foreground/run-request.ts';
import { readLinkList } from '../link-list.ts';
import { text, wholeNumber } from '../option-values.ts';
import { repeated, single, type OptionValues } from '../options.ts';
import { reportOptions } from '../output/outcome.ts';
import { warn } from '../output/streams.ts';
import { submissionOptions, toSubmission } from '../submission-options.ts';

const oneFileOptions = {
  out: single('NAME', text, 'Save the file under this name', 'o'),
  checksum: single('ALGO=HEX', parseChecksum, 'Verify the file: md5, sha1, sha256 or sha512'),
  mirror: repeated('URL', text, 'Another link to the same file; may be repeated'),
};

function applyOneFileOptions(
  items: DownloadItem[],
  { out, checksum, mirror }: OptionValues<typeof oneFileOptions>,
): DownloadItem[] {
  if (!out && !checksum && mirror.length === 0) return items;
  if (items.length > 1) {
    throw new UsageError(
      `-o, --checksum and --mirror describe one file, but there are ${items.length} links.`,
    );
  }
  if (out && (out.endsWith('/') || ['.', '..'].includes(basename(out)))) {
    throw new UsageError(`-o names a file, and "${out}" is a folder. Use -d for that.`);
  }
  return items.map((item) => ({
    ...item,
    ...(out && { name: basename(out) }),
    ...(out && dirname(out) !== '.' && { dir: dirname(out) }),
    ...(checksum && { checksum }),
    ...(mirror.length > 0 && { mirrors: mirror }),
  }));
}

export const command = defineCommand({
  summary: 'Download files',
  operands: '[URL]...',
  details: 'Ctrl-C pauses. The same command again resumes, also after a crash.',
  options: {
    input: single('LIST', text, 'Read links from a file, one a line; - is standard input', 'i'),
    dir: single('DIR', text, 'Save into this folder (default: the current one)', 'd'),
    ...oneFileOptions,
    connections: single('N', wholeNumber(1, MAX_CONNECTIONS), 'Connections for each file', 'x'),
    ...accessOptions,
    ...submissionOptions,
    ...reportOptions,
  },

  async run(options, urls) {
    if (urls.length === 0 && !options.input) throw new UsageError('Give a link, or -i LIST.');
    const list = options.input ? await readLinkList(options.input) : { items: [], lines: [] };
    const items = applyOneFileOptions([...urls.map((url) => ({ url })), ...list.items], options);
    if (items.length === 0) {
      warn('The list holds no links.');
      return EXIT.done;
    }
    const request: DownloadRequest = {
      ...toSubmission('sluice get', options),
      items,
      dir: resolve(options.dir ?? '.'),
      connections: options.connections,
      ...(await toAccess(options)),
    };
    return runRequest(
      {
        add: (engine) => engine.call('downloads.add', request),
        origin: (index) => ({
          source: items[index]?.url ?? '',
          line: list.lines[index - urls.length],
        }),
      },
      options,
    );
  },
});
