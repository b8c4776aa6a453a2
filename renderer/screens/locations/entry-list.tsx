import { Folder, Link, Server } from 'lucide-react';
import { createElement } from 'react';
import { ListBox, ListBoxItem, ListLayout, Virtualizer } from 'react-aria-components';
import type { BrowsedEntry } from '../../../shared/api/locations.ts';
import { iconOf } from '../../components/file-types.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';

export type Choice = Omit<BrowsedEntry, 'kind'> & { kind: BrowsedEntry['kind'] | 'location' };

const LAYOUT = { rowHeight: 30, padding: 4 };
const ICONS = { folder: Folder, link: Link, location: Server };

interface EntryListProps {
  entries: Choice[];
  picksMany: boolean;
  selected: string[];
  onSelect: (addresses: string[]) => void;
  /** A double click, or Enter. */
  onOpen: (entry: Choice) => void;
}

export function EntryList({ entries, picksMany, selected, onSelect, onOpen }: EntryListProps) {
  return (
    <Virtualizer layout={ListLayout} layoutOptions={LAYOUT}>
      <ListBox
        className="entry-list"
        aria-label={t('locations.picker.contents')}
        items={entries}
        autoFocus
        selectionMode={picksMany ? 'multiple' : 'single'}
        selectionBehavior="replace"
        escapeKeyBehavior="none"
        selectedKeys={selected}
        onSelectionChange={(keys) =>
          onSelect(
            keys === 'all' ? entries.map(({ address }) => address) : Array.from(keys, String),
          )
        }
        renderEmptyState={() => <p className="picker-note muted">{t('locations.picker.empty')}</p>}
      >
        {(entry) => {
          const { name, address, kind, size, mtimeMs } = entry;
          return (
            <ListBoxItem
              id={address}
              textValue={name}
              className="entry"
              onAction={() => onOpen(entry)}
            >
              {createElement(
                kind === 'file' || kind === 'other' ? iconOf('download', name) : ICONS[kind],
                { 'aria-hidden': true },
              )}
              <bdi className="truncate">{name}</bdi>
              <span className="muted numeric">{kind === 'file' && format.bytes(size)}</span>
              <span className="muted numeric">{mtimeMs > 0 && format.timeOrDay(mtimeMs)}</span>
            </ListBoxItem>
          );
        }}
      </ListBox>
    </Virtualizer>
  );
}
