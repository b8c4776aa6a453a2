import './locations.css';
import { Cloud, Database, LogIn, Pencil, PlugZap, Plus, Server, Trash2 } from 'lucide-react';
import type { SavedLocation } from '../../../shared/api/locations.ts';
import { backendOf } from '../../../shared/backends/index.ts';
import { parseServerAddress } from '../../../shared/server-address.ts';
import { call } from '../../bridge/call.ts';
import { Button, IconButton } from '../../components/button.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { ScreenHeader } from '../../components/screen-header.tsx';
import { openAddCopy } from '../../dialogs/add/add-copy.tsx';
import { confirmLoss } from '../../dialogs/confirm-loss.tsx';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { useConnectionTest } from './connection-test.tsx';
import { openLocationDialog } from './location-dialog.tsx';
import { pickOnServer } from './pick-on-server.tsx';
import { signIn } from './sign-in-dialog.tsx';
import { useLocations } from './use-locations.ts';

const ICONS = { server: Server, cloud: Cloud, database: Database };

export function LocationsScreen() {
  const locations = useLocations();
  const count = locations?.length;
  const addButton = (
    <Button variant="primary" icon={Plus} onPress={() => openLocationDialog()}>
      {t('locations.add')}
    </Button>
  );
  return (
    <>
      <ScreenHeader
        title={t('locations.title')}
        subtitle={count ? t('locations.count', { count }) : undefined}
      >
        {!!count && addButton}
      </ScreenHeader>
      {count === 0 ? (
        <EmptyState icon={Server} title={t('locations.empty')}>
          <p className="locations-hint">{t('locations.emptyHint')}</p>
          {addButton}
        </EmptyState>
      ) : (
        <ul className="location-list">
          {locations?.map((location) => (
            <LocationRow key={location.name} location={location} />
          ))}
        </ul>
      )}
    </>
  );
}

async function remove(name: string) {
  const isConfirmed = await confirmLoss({
    title: t('locations.remove.title', { name }),
    message: t('locations.remove.message'),
    button: t('locations.remove.button'),
  });
  if (isConfirmed) await call('locations.remove', { name });
}

function LocationRow({ location }: { location: SavedLocation }) {
  const { name, address, signedIn } = location;
  const test = useConnectionTest();
  const Icon = ICONS[backendOf(parseServerAddress(address).address.scheme).icon];
  const browse = () =>
    pickOnServer({
      pick: 'any',
      startIn: `${name}:`,
      submitLabel: t('locations.picker.download'),
      onPick: (sources) => openAddCopy({ sources }),
    });
  return (
    <li>
      <div className="location-row">
        <span className="location-icon" aria-hidden>
          <Icon />
        </span>
        <div className="location-text">
          <div className="location-name truncate">
            {name}
            {signedIn === false && <span data-tone="warning">{t('locations.notSignedIn')}</span>}
          </div>
          <div className="truncate muted" title={address}>
            {address}
          </div>
        </div>
        {signedIn !== undefined && (
          <IconButton
            icon={LogIn}
            label={t('locations.signIn.named', { name })}
            onPress={() => reportFailure(signIn(name))}
          />
        )}
        <IconButton
          icon={PlugZap}
          label={t('locations.test.named', { name })}
          onPress={() => test.run({ address: `${name}:` })}
        />
        <IconButton
          icon={Pencil}
          label={t('locations.edit', { name })}
          onPress={() => {
            test.clear();
            openLocationDialog(location);
          }}
        />
        <IconButton
          icon={Trash2}
          label={t('locations.remove.label', { name })}
          onPress={() => reportFailure(remove(name))}
        />
        <Button aria-label={t('locations.browseNamed', { name })} onPress={browse}>
          {t('locations.browse')}
        </Button>
      </div>
      {test.banner}
    </li>
  );
}
