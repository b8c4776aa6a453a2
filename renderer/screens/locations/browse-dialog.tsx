import './locations.css';
import { ArrowUp, Plus } from 'lucide-react';
import { useMemo, useState } from 'react';
import { splitSavedAddress } from '../../../shared/address.ts';
import { Banner } from '../../components/banner.tsx';
import { Button, IconButton } from '../../components/button.tsx';
import { FormDialog } from '../../components/form-dialog.tsx';
import type { DialogProps } from '../../state/dialogs.ts';
import { t } from '../../text/translate.ts';
import { EntryList, type Choice } from './entry-list.tsx';
import { openLocationDialog } from './location-dialog.tsx';
import { useFolder, type Visit } from './use-folder.ts';
import { useLocations } from './use-locations.ts';

export interface PickRequest {
  /** One folder, or any number of files and folders. */
  pick: 'folder' | 'any';
  /** Unless it is a saved location's `name:path`, the dialog starts with the list of locations. */
  startIn?: string;
  submitLabel?: string;
  onPick: (addresses: string[]) => void;
}

/** Null above a location's top folder. It needs no server, so it also leads out of a failure. */
function visitAbove({ address }: Visit): Visit | null {
  const { name = '', path = '' } = splitSavedAddress(address) ?? {};
  return path === '' ? null : { address: `${name}:${path.split('/').slice(0, -1).join('/')}` };
}

export function BrowseDialog({
  pick,
  startIn = '',
  submitLabel,
  onPick,
  onClose,
}: PickRequest & DialogProps) {
  const locations = useLocations();
  const [visit, setVisit] = useState<Visit | null>(
    splitSavedAddress(startIn) ? { address: startIn } : null,
  );
  const [selected, setSelected] = useState<string[]>([]);
  const { folder, failure } = useFolder(visit);
  const entries = useMemo((): Choice[] | undefined => {
    if (visit)
      return folder?.entries.filter(
        ({ kind }) => kind === 'folder' || kind === 'link' || (kind === 'file' && pick === 'any'),
      );
    return locations?.map(({ name }) => ({
      name,
      address: `${name}:`,
      kind: 'location',
      size: 0,
      mtimeMs: 0,
    }));
  }, [visit, folder, locations, pick]);

  function go(next: Visit | null) {
    setVisit(next);
    setSelected([]);
  }
  function finish(addresses: string[]) {
    if (addresses.length === 0) throw new Error(t('locations.picker.nothingChosen'));
    onClose();
    onPick(addresses);
  }

  return (
    <FormDialog
      title={t(pick === 'folder' ? 'locations.picker.folderTitle' : 'locations.picker.anyTitle')}
      submitLabel={
        submitLabel ??
        t(
          folder && selected.length === 0
            ? 'locations.picker.chooseThis'
            : 'locations.picker.choose',
        )
      }
      onSubmit={() => finish(selected.length === 0 && folder ? [folder.address] : selected)}
      onClose={onClose}
      otherActions={
        !visit && (
          <Button variant="quiet" icon={Plus} onPress={() => openLocationDialog()}>
            {t('locations.add')}
          </Button>
        )
      }
    >
      <div className="picker-path">
        <IconButton
          icon={ArrowUp}
          label={t('locations.picker.up')}
          isDisabled={!visit}
          onPress={() => go(visit && visitAbove(visit))}
        />
        <span className="truncate" role="status">
          {visit?.address ?? t('locations.title')}
        </span>
      </div>
      <div className="picker-frame">
        {failure ? (
          <Banner
            tone="danger"
            action={
              <Button variant="quiet" onPress={() => go(visit && { ...visit })}>
                {t('locations.picker.retry')}
              </Button>
            }
          >
            {failure}
          </Banner>
        ) : !entries || (!visit && entries.length === 0) ? (
          <p className="picker-note muted">
            {t(entries ? 'locations.emptyHint' : 'locations.picker.loading')}
          </p>
        ) : (
          <EntryList
            key={visit?.address}
            entries={entries}
            picksMany={pick === 'any'}
            selected={selected}
            onSelect={setSelected}
            onOpen={({ kind, address }) =>
              kind === 'file'
                ? finish(selected.includes(address) ? selected : [address])
                : go({ address })
            }
          />
        )}
      </div>
    </FormDialog>
  );
}
