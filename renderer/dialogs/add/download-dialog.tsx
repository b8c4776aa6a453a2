import './add.css';
import { useState } from 'react';
import { folderFor } from '../../../shared/categories.ts';
import { isPlaylistName } from '../../../shared/link-forms.ts';
import type { Settings } from '../../../shared/settings.ts';
import { Disclosure } from '../../components/disclosure.tsx';
import { fieldsOf } from '../../components/draft-fields.ts';
import { FormDialog } from '../../components/form-dialog.tsx';
import { SwitchField } from '../../components/switch-field.tsx';
import { TextField } from '../../components/text-field.tsx';
import type { DialogProps } from '../../state/dialogs.ts';
import { useIncoming } from '../../state/incoming.ts';
import { useSettings } from '../../state/settings.ts';
import { t } from '../../text/translate.ts';
import { openGrabLinks } from '../links/open-dialogs.tsx';
import { VideoQualityField } from '../links/video-quality-field.tsx';
import { AccessFields } from '../sign-in/access-fields.tsx';
import { DestinationField } from './destination-field.tsx';
import { newDownloadDraft, type DownloadDraft, type DownloadPrefill } from './download-draft.ts';
import { DownloadOptions } from './download-options.tsx';
import { lastPartOf, withLines } from './lines.ts';
import { LinkPicker } from './link-picker.tsx';
import { LinkSummary } from './link-summary.tsx';
import { ListFiles } from './list-files.tsx';
import { RejectedLines } from './rejected-lines.tsx';
import { SourceMenu } from './source-menu.tsx';
import { PausedSwitch } from './submission-fields.tsx';
import { submitDownloads } from './submit-downloads.ts';
import { useAdding } from './use-adding.ts';
import { useLinkPreview, type LinkPreview } from './use-link-preview.ts';

export function DownloadDialog({ prefill, onClose }: DialogProps & { prefill: DownloadPrefill }) {
  const settings = useSettings();
  const [draft, setDraft] = useState(() => newDownloadDraft(prefill, settings));
  const change = (changes: Partial<DownloadDraft>) => setDraft((now) => ({ ...now, ...changes }));
  const field = fieldsOf(draft, change);
  const preview = useLinkPreview(draft);
  const { wasIncomplete, rejections, submit } = useAdding(onClose);

  const attach = (paths: string[]) =>
    setDraft((now) => ({ ...now, files: [...new Set([...now.files, ...paths])] }));
  const append = (lines: string[]) =>
    setDraft((now) => ({ ...now, text: withLines(now.text, lines) }));
  useIncoming((incoming) =>
    'paths' in incoming ? attach(incoming.paths) : append([incoming.text]),
  );

  const lacksLinks = draft.text.trim() === '' && draft.files.length === 0;
  const lacksDir = draft.dir?.trim() === '';
  const isSeveral = (preview.links?.entries.length ?? 0) > 1;
  const knownText = knownTextOf(preview);
  return (
    <FormDialog
      title={t('add.download.title')}
      submitLabel={t(draft.submission.paused ? 'add.add' : 'add.start')}
      closeLabel={rejections && t('controls.close')}
      onSubmit={() =>
        submit({
          isComplete: !lacksLinks && !lacksDir,
          add: () => submitDownloads(draft),
          keepOnly: (text) => change({ text, files: [], ticks: new Map() }),
        })
      }
      onClose={onClose}
      focusesSubmit={prefill.isUsersOwn}
      otherActions={
        <>
          <SourceMenu
            onFiles={attach}
            onLinks={append}
            onGrab={() => {
              // Several links would be lost with this dialog.
              if (lacksLinks || preview.single) onClose();
              openGrabLinks(preview.single?.url);
            }}
          />
          <PausedSwitch draft={draft.submission} onChange={field('submission').onChange} />
        </>
      }
    >
      <TextField
        {...field('text')}
        label={t('add.download.links')}
        placeholder={t('add.download.placeholder')}
        error={wasIncomplete && lacksLinks ? t('add.download.missing') : undefined}
        rows={3}
        autoFocus={!prefill.isUsersOwn}
      />
      <ListFiles {...field('files')} />
      {rejections && <RejectedLines {...rejections} />}
      <LinkSummary preview={preview} typedName={draft.name} />
      {isSeveral ? (
        <LinkPicker draft={draft} preview={preview} onChange={field('ticks').onChange} />
      ) : (
        <TextField
          {...field('name')}
          label={t('add.download.name')}
          placeholder={t('add.download.nameFromServer')}
        />
      )}
      {knownText && (
        <div className="inline-switch known-links">
          <SwitchField {...field('skipsKnown')} label={knownText} />
        </div>
      )}
      {preview.links?.entries.some(({ item }) => isPlaylistName(item.url)) && (
        <VideoQualityField {...field('maxHeight')} />
      )}
      <DestinationField
        label={t('add.download.saveTo')}
        value={draft.dir ?? usualFolder(preview, draft.name, settings)}
        onChange={field('dir').onChange}
        isMissing={wasIncomplete && lacksDir}
        neededBytes={preview.size}
      />
      <Disclosure title={t('add.options.title')}>
        <DownloadOptions draft={draft} onChange={change} isSeveral={isSeveral} />
      </Disclosure>
      <Disclosure title={t('add.options.access')}>
        <AccessFields onChange={field('access').onChange} />
      </Disclosure>
    </FormDialog>
  );
}

function knownTextOf({ links, single }: LinkPreview): string | undefined {
  if (!links?.known.size) return undefined;
  if (!single) return t('add.known.several', { count: links.known.size });
  return t(
    links.known.get(links.entries[0])?.state === 'done' ? 'add.known.done' : 'add.known.listed',
  );
}

/** Where the engine will put it. Like the engine, it goes by the link and not by the server's name. */
function usualFolder({ single }: LinkPreview, typedName: string, settings: Settings): string {
  if (!single) return settings.downloadDir;
  const name = typedName.trim() || (single.name ?? lastPartOf(single.url));
  return folderFor({ name, host: URL.parse(single.url)?.hostname ?? '' }, settings);
}
