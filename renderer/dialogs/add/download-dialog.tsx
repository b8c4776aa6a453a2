import './add.css';
import { FileInput } from 'lucide-react';
import { useState } from 'react';
import { call } from '../../bridge/call.ts';
import { Button } from '../../components/button.tsx';
import { Disclosure } from '../../components/disclosure.tsx';
import { fieldsOf } from '../../components/draft-fields.ts';
import { FormDialog } from '../../components/form-dialog.tsx';
import { SwitchField } from '../../components/switch-field.tsx';
import { TextField } from '../../components/text-field.tsx';
import type { DialogProps } from '../../state/dialogs.ts';
import { useIncoming } from '../../state/incoming.ts';
import { useSettings } from '../../state/settings.ts';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { DestinationField } from './destination-field.tsx';
import { newDownloadDraft, type DownloadDraft, type DownloadPrefill } from './download-draft.ts';
import { DownloadOptions } from './download-options.tsx';
import { withLines } from './lines.ts';
import { LinkSummary } from './link-summary.tsx';
import { ListFiles } from './list-files.tsx';
import { RejectedLines } from './rejected-lines.tsx';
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
  const knownText = knownTextOf(preview);
  return (
    <FormDialog
      title={t('add.download.title')}
      submitLabel={t('add.start')}
      closeLabel={rejections && t('controls.close')}
      onSubmit={() =>
        submit({
          isComplete: !lacksLinks && !lacksDir,
          add: () => submitDownloads(draft),
          keepOnly: (text) => change({ text, files: [] }),
        })
      }
      onClose={onClose}
      focusesSubmit={prefill.isUsersOwn}
      otherActions={
        <Button
          variant="quiet"
          icon={FileInput}
          onPress={() => reportFailure(call('desktop.choosePaths', { pick: 'files' }).then(attach))}
        >
          {t('add.download.import')}
        </Button>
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
      {knownText && (
        <div className="inline-switch known-links">
          <SwitchField {...field('skipsKnown')} label={knownText} />
        </div>
      )}
      <DestinationField
        label={t('add.download.saveTo')}
        value={draft.dir ?? settings.downloadDir}
        onChange={field('dir').onChange}
        isMissing={wasIncomplete && lacksDir}
        neededBytes={preview.size}
      />
      <Disclosure title={t('add.options.title')}>
        <DownloadOptions
          draft={draft}
          onChange={change}
          isSeveral={(preview.links?.entries.length ?? 0) > 1}
        />
      </Disclosure>
    </FormDialog>
  );
}

function knownTextOf({ links, single }: LinkPreview): string | undefined {
  if (!links?.known.size) return undefined;
  if (!single) return t('add.known.several', { count: links.known.size });
  return t(links.known.get(0)?.state === 'done' ? 'add.known.done' : 'add.known.listed');
}
