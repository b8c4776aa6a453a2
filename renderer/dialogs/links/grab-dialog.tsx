import './links.css';
import { useMemo, useState } from 'react';
import type { AccessRequest } from '../../../shared/api/downloads.ts';
import { MAX_FOLDER_DEPTH } from '../../../shared/link-forms.ts';
import { call } from '../../bridge/call.ts';
import { Banner } from '../../components/banner.tsx';
import { Button } from '../../components/button.tsx';
import { Disclosure } from '../../components/disclosure.tsx';
import { FolderField } from '../../components/folder-field.tsx';
import { FormDialog } from '../../components/form-dialog.tsx';
import { SelectField } from '../../components/select-field.tsx';
import { SwitchField } from '../../components/switch-field.tsx';
import { TextField } from '../../components/text-field.tsx';
import type { DialogProps } from '../../state/dialogs.ts';
import { finishRemovals } from '../../state/removals.ts';
import { HOME, navigate } from '../../state/route.ts';
import { useSettings } from '../../state/settings.ts';
import { showToast } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { AccessFields } from '../sign-in/access-fields.tsx';
import { LinkCells } from './link-cells.tsx';
import { shownLinks, typeChoices, type LinkType } from './link-types.ts';
import { PickList } from './pick-list.tsx';
import { useGrab, type Candidate, type Grab } from './use-grab.ts';

const NO_LINKS: Candidate[] = [];

function emptyText(grab: Grab): string {
  if (grab.status === 'failed') return grab.message;
  if (grab.status !== 'found')
    return t(grab.status === 'idle' ? 'links.grab.intro' : 'links.grab.searching');
  return t(
    grab.links.some(({ isPage }) => !isPage) ? 'links.grab.noMatches' : 'links.grab.noLinks',
  );
}

interface GrabDialogProps extends DialogProps {
  url: string;
  /** The link is known to be a web page, so it is read without another click. */
  isPage: boolean;
}

export function GrabDialog({ url: firstUrl, isPage, onClose }: GrabDialogProps) {
  const settings = useSettings();
  const { grab, start, stop } = useGrab(isPage ? firstUrl : '');
  const [url, setUrl] = useState(firstUrl);
  const [lacksUrl, setLacksUrl] = useState(false);
  const [goesDeep, setGoesDeep] = useState(false);
  const [access, setAccess] = useState<AccessRequest>({});
  const [filter, setFilter] = useState('');
  const [type, setType] = useState<LinkType>('files');
  const [choices, setChoices] = useState(new Map<Candidate, boolean>());
  /** Undefined until the user changes it, which leaves the choice to the categories. */
  const [dir, setDir] = useState<string>();

  const found = grab.status === 'found' ? grab : undefined;
  const links = found?.links ?? NO_LINKS;
  const types = useMemo(() => typeChoices(links), [links]);
  const shown = useMemo(() => shownLinks(links, type, filter), [links, type, filter]);
  const isPicked = (link: Candidate) => choices.get(link) ?? (!link.known && !link.isPage);
  const picked = shown.filter(isPicked);
  const isCurrent =
    found?.request.url === url.trim() &&
    JSON.stringify(found.request.access) === JSON.stringify(access);

  function find(deep = goesDeep) {
    setLacksUrl(url.trim() === '');
    if (url.trim() === '') return;
    setType('files');
    setChoices(new Map());
    start({ url: url.trim(), depth: deep ? MAX_FOLDER_DEPTH : 0, access });
  }

  async function download() {
    if (picked.length === 0) throw new Error(t('links.grab.nonePicked'));
    await finishRemovals();
    const items = picked.map(({ item }) => item);
    // Categories would scatter a tree of folders.
    const treeDir = items.some((item) => item.dir) ? settings.downloadDir : undefined;
    const { ids, rejected } = await call('downloads.add', {
      ...access,
      items,
      dir: dir?.trim() ?? treeDir,
    });
    const reason = rejected[0]?.error.message;
    const refusal = reason && t('links.grab.refused', { count: rejected.length, reason });
    if (ids.length === 0) throw new Error(refusal);
    showToast(refusal ?? t('add.added', { count: ids.length }), refusal ? 'danger' : 'info');
    navigate(HOME);
    onClose();
  }

  return (
    <FormDialog
      title={t('links.grab.title')}
      submitLabel={
        isCurrent ? t('links.grab.download', { count: picked.length }) : t('links.grab.find')
      }
      onSubmit={() => (isCurrent ? download() : find())}
      onClose={onClose}
      otherActions={
        <div className="inline-switch">
          <SwitchField
            label={t('links.grab.subfolders')}
            value={goesDeep}
            onChange={(deep) => {
              setGoesDeep(deep);
              if (grab.status !== 'idle') find(deep);
            }}
          />
        </div>
      }
    >
      <TextField
        label={t('links.grab.page')}
        placeholder={t('links.grab.placeholder')}
        error={lacksUrl ? t('links.grab.pageMissing') : undefined}
        autoFocus
        value={url}
        onChange={setUrl}
      />
      <div className="grab-filters">
        <TextField
          label={t('links.grab.filter')}
          placeholder={t('links.grab.filterExample')}
          isDisabled={!found}
          value={filter}
          onChange={setFilter}
        />
        <SelectField
          label={t('links.grab.type')}
          options={[...types.keys()]}
          nameOf={(option) => types.get(option) ?? option}
          isDisabled={!found}
          value={type}
          onChange={setType}
        />
      </div>
      <div className="pick-list">
        {shown.length > 0 ? (
          <PickList
            label={t('links.grab.list')}
            links={shown}
            cellsOf={(link) => <LinkCells link={link} />}
            isPicked={isPicked}
            onPick={(some, isOn) =>
              setChoices(new Map([...choices, ...some.map((link) => [link, isOn] as const)]))
            }
          />
        ) : (
          <div className="pick-empty" data-tone={grab.status === 'failed' ? 'danger' : 'neutral'}>
            <p role="status">{emptyText(grab)}</p>
            {grab.status === 'searching' && <Button onPress={stop}>{t('links.grab.stop')}</Button>}
          </div>
        )}
      </div>
      {found?.unread[0] && (
        <Banner tone="warning">
          {t('links.grab.unread', {
            count: found.unread.length,
            reason: found.unread[0].error.message,
          })}
        </Banner>
      )}
      <FolderField
        label={t('add.download.saveTo')}
        value={dir ?? settings.downloadDir}
        onChange={setDir}
      />
      <Disclosure title={t('add.options.access')}>
        <AccessFields onChange={setAccess} />
      </Disclosure>
    </FormDialog>
  );
}
