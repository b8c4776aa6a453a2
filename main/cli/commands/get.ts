import { basename, dirname } from 'node:path';
import type { DownloadItem } from '../../../shared/api/downloads.ts';
import type { EngineClient } from '../../../shared/api/index.ts';
import { parseChecksum } from '../../../shared/checksum.ts';
import { isMetalinkName, mayBePattern } from '../../../shared/link-forms.ts';
import { toAccess } from '../access-options.ts';
import { toLocalPath } from '../address-operand.ts';
import { defineCommand } from '../command.ts';
import { downloadLinks, downloadOptions } from '../download-links.ts';
import { UsageError } from '../exit-status.ts';
import { prepareLinks, type GatheredLinks } from '../link-list.ts';
import { namedByLink, nameFromLink } from '../link-names.ts';
import { expandWgetOutput } from '../link-operand.ts';
import { oneOf, text, wholeNumber } from '../option-values.ts';
import { flag, repeated, single, type OptionValues } from '../options.ts';
import { streamTargetOf } from '../pipe/stream-target.ts';
import { withEngine } from '../with-engine.ts';

const oneFileOptions = {
  out: {
    ...single('FILE', text, 'Save under this name; - is standard output', 'o'),
    aliases: ['output', 'output-document'],
  },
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

/** Whether the command line shows every file's name, so that no server or list chooses one. */
function showsEveryName(operands: string[], list: string | undefined, out: string | undefined) {
  if (out !== undefined) return true;
  return !list && operands.every((link) => nameFromLink(link) !== '' && !isMetalinkName(link));
}

export const command = defineCommand({
  summary: 'Download files',
  operands: '[URL]...',
  details:
    'A URL can be a pattern such as img[001-120].jpg, a Metalink, or an HLS playlist.\n' +
    'Ctrl-C pauses. Repeat the command to resume, even after a crash.',
  rewriteArgs: expandWgetOutput,
  options: {
    input: single(
      'LIST',
      text,
      'Read links from a list, CSV or Metalink (a file, a URL or -)',
      'i',
    ),
    ...oneFileOptions,
    'remote-name': flag(
      'Name the file after its URL, replacing any existing file; -O FILE also works',
      'O',
    ),
    continue: flag('Resume, and do not download a completed file again', 'c'),
    location: flag('Accepted for curl compatibility; redirects are always followed', 'L'),
    checksums: single('SUMS', text, 'Verify against a checksum file or URL, such as SHA256SUMS'),
    'no-patterns': flag('Do not expand [1-9] and {a,b} in links'),
    as: single(
      'KIND',
      oneOf(['file', 'hls'] as const),
      'file: save a page, playlist or Metalink unchanged; hls: save as a video',
    ),
    'max-height': single(
      'PIXELS',
      wholeNumber(1, 100_000),
      'Choose the best video quality up to this height',
    ),
    'dry-run': flag('Print what would be downloaded'),
    ...downloadOptions,
  },

  async run(options, operands) {
    const { input: list, out, checksums, as, 'max-height': maxHeight } = options;
    if (operands.length === 0 && !list) throw new UsageError('Give a link, or -i LIST.');
    const patterns = !options['no-patterns'];
    const isTemplate =
      patterns && !list && /#[1-9]/.test(out ?? '') && operands.every(mayBePattern);
    const oneFile = isTemplate ? { ...options, out: undefined } : options;
    // Wrong usage that the operands alone show is refused before the queue is opened.
    applyOneFileOptions(
      operands.map((url) => ({ url })),
      oneFile,
    );
    const target = out ? streamTargetOf(out, toLocalPath(options.dir ?? '.')) : undefined;
    const access = await toAccess(options);
    const read = await prepareLinks({
      operands,
      list,
      checksums,
      nameTemplate: isTemplate ? out : undefined,
      patterns,
      followMetalinks: as !== 'file',
      access,
    });
    async function gather(engine: EngineClient): Promise<GatheredLinks> {
      const links = await read(engine);
      const named = options['remote-name'] ? links.items.map(namedByLink) : links.items;
      const items = applyOneFileOptions(named, oneFile);
      return {
        ...links,
        items: as || maxHeight ? items.map((item) => ({ as, maxHeight, ...item })) : items,
      };
    }
    if (target && !options['dry-run']) {
      const conflicting = (['json', 'mirror', 'lowest-speed-limit'] as const).find((name) =>
        [options[name]].flat().some(Boolean),
      );
      if (conflicting) throw new UsageError(`--${conflicting} does not work with -o ${out}.`);
      const { getToStdout } = await import('../pipe/get-to-stdout.ts');
      return getToStdout(gather, access, options, target);
    }
    if (options['dry-run'])
      return (await import('../preview-links.ts')).previewLinks(await withEngine(gather), options);

    const overwrites = options['remote-name'] && showsEveryName(operands, list, out);
    const policy = options['on-conflict'] ?? (overwrites ? 'replace' : undefined);
    async function gatherIncomplete(engine: EngineClient): Promise<GatheredLinks> {
      const { withoutCompleted } = await import('../continue-option.ts');
      const dir = toLocalPath(options.dir ?? '.');
      return withoutCompleted(engine, await gather(engine), dir, policy !== undefined);
    }
    const gatherWanted = options.continue ? gatherIncomplete : gather;
    return downloadLinks('sluice get', gatherWanted, access, { ...options, 'on-conflict': policy });
  },
});
