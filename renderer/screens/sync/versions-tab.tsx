import { ArchiveRestore, Columns2, SearchX } from 'lucide-react';
import { useMemo, useState } from 'react';
import type { FileVersion, PairStatus } from '../../../shared/sync.ts';
import { call } from '../../bridge/call.ts';
import { useLiveQuery } from '../../bridge/use-live-query.ts';
import { Button } from '../../components/button.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { RowButton } from '../../components/row-button.tsx';
import { SearchField } from '../../components/search-field.tsx';
import { reportFailure, showToast } from '../../state/toasts.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { factsText, FileCell, TwoLines } from './cells.tsx';
import { compareVersion } from './compare/open-compare.tsx';
import { PagedGrid, type LoadRows } from './paged-grid.tsx';
import { whenSyncChanges } from './use-pairs.ts';

export function VersionsTab({ pair }: { pair: PairStatus }) {
  const { left, right, keepVersionsDays, maxVersionsBytes } = pair.setup;
  const [search, setSearch] = useState('');
  const found = useLiveQuery(
    useMemo(() => {
      const request = { left, right, search };
      async function load() {
        const { total } = await call('sync.versions', { ...request, offset: 0, limit: 0 });
        const rows: LoadRows<FileVersion> = async (page) =>
          (await call('sync.versions', { ...request, ...page })).versions;
        return { total, rows };
      }
      return { load, watch: whenSyncChanges, gapMs: 1000 };
    }, [left, right, search]),
  );

  async function restore({ side, batch, path }: FileVersion) {
    await call('sync.restore', { left, right, side, batch, path });
    showToast(t('sync.versions.restored', { path }));
  }
  const compare = (version: FileVersion) =>
    compareVersion(pair.id, version, () => restore(version));
  return (
    <>
      <div className="sync-toolbar">
        <SearchField label={t('sync.versions.search')} value={search} onChange={setSearch} />
        <span className="truncate muted">
          {keepVersionsDays === null
            ? t('sync.versions.forever')
            : t('sync.versions.days', { count: keepVersionsDays })}
          {typeof maxVersionsBytes === 'number' &&
            ` · ${t('sync.versions.cap', { size: format.bytes(maxVersionsBytes) })}`}
        </span>
      </div>
      {found?.total === 0 && (
        <EmptyState
          icon={search ? SearchX : ArchiveRestore}
          title={t(search ? 'sync.versions.noMatch' : 'sync.versions.empty')}
        >
          <p className="sync-hint">{t('sync.versions.emptyHint')}</p>
        </EmptyState>
      )}
      {found && found.total > 0 && (
        <PagedGrid
          label={t('sync.tabs.versions')}
          layout="versions"
          headings={[t('sync.columns.file'), t('sync.versions.kept'), t('sync.columns.buttons')]}
          total={found.total}
          load={found.rows}
          onOpen={compare}
          cells={(version, tabIndex) => [
            <FileCell
              key="file"
              path={version.path}
              detail={factsText({ ...version, kind: 'file' })}
            />,
            <TwoLines key="kept" detail={t(`sync.side.${version.side}`)}>
              <span className="truncate numeric">{format.moment(version.keptAt)}</span>
            </TwoLines>,
            <>
              <Button
                excludeFromTabOrder={tabIndex < 0}
                onPress={() => reportFailure(restore(version))}
              >
                {t('sync.versions.restore')}
              </Button>
              <RowButton
                icon={Columns2}
                label={t('sync.preview.compare')}
                tabIndex={tabIndex}
                onClick={() => compare(version)}
              />
            </>,
          ]}
        />
      )}
    </>
  );
}
