import { createElement } from 'react';
import { Banner } from '../../components/banner.tsx';
import { Button } from '../../components/button.tsx';
import { iconOf } from '../../components/file-types.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { PickList } from '../links/pick-list.tsx';
import { isTicked, tickKey, type DownloadDraft } from './download-draft.ts';
import { lastPartOf } from './lines.ts';
import type { LinkEntry } from './read-links.ts';
import type { LinkPreview } from './use-link-preview.ts';

/** Several links, each with its name, its size and a tick box. */
export function LinkPicker(props: {
  draft: DownloadDraft;
  preview: LinkPreview;
  onChange: (ticks: DownloadDraft['ticks']) => void;
}) {
  const { draft, preview, onChange } = props;
  const { links, skippedCount } = preview;
  if (!links) return null;
  return (
    <>
      <div className="pick-list link-picker">
        <PickList
          label={t('add.picker.label')}
          links={links.entries}
          cellsOf={(entry) => <EntryCells entry={entry} preview={preview} />}
          isPicked={(entry) => isTicked(draft, entry, links.known.has(entry))}
          onPick={(entries, isOn) =>
            onChange(
              new Map([...draft.ticks, ...entries.map((one) => [tickKey(one), isOn] as const)]),
            )
          }
          onScroll={preview.setFirstShown}
        />
      </div>
      {skippedCount > 0 && (
        <Banner
          tone="neutral"
          action={
            <Button variant="quiet" onPress={preview.probeSkipped}>
              {t('add.picker.checkAnyway')}
            </Button>
          }
        >
          {t('add.picker.skipped', { count: skippedCount })}
        </Banner>
      )}
    </>
  );
}

function EntryCells({ entry, preview }: { entry: LinkEntry; preview: LinkPreview }) {
  const { url } = entry.item;
  const probe = preview.probes.get(url);
  const serverName = probe?.outcome === 'found' ? probe.facts.name : probe?.name;
  const name = entry.item.name ?? serverName ?? lastPartOf(url);
  const known = preview.links?.known.get(entry);
  const size = preview.sizeOf(entry);
  const failure = probe?.outcome === 'failed' ? probe.error.message : undefined;
  return (
    <>
      {createElement(iconOf('download', name), { 'aria-hidden': true, className: 'muted' })}
      <bdi className="truncate">{name}</bdi>
      <span className="truncate pick-label pick-failure" title={failure}>
        {failure}
      </span>
      {known && (
        <span className="pick-known">
          {t(`links.grab.known.${known.state === 'done' ? 'done' : 'queued'}`)}
        </span>
      )}
      <span className="pick-size muted numeric">{size !== null && format.bytes(size)}</span>
    </>
  );
}
