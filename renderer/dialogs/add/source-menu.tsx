import { ChevronUp, FileInput, Globe, Server } from 'lucide-react';
import { call } from '../../bridge/call.ts';
import { Button } from '../../components/button.tsx';
import { Menu, MenuItem, MenuTrigger } from '../../components/menu.tsx';
import { pickOnServer } from '../../screens/locations/pick-on-server.tsx';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';

/** The ways to come by links other than pasting them. */
export function SourceMenu(props: {
  onFiles: (paths: string[]) => void;
  onLinks: (links: string[]) => void;
  onGrab: () => void;
}) {
  const chooseLists = () => call('desktop.choosePaths', { pick: 'files' }).then(props.onFiles);
  return (
    <MenuTrigger>
      <Button variant="quiet">
        {t('add.download.sources')}
        <ChevronUp aria-hidden />
      </Button>
      <Menu placement="top start">
        <MenuItem
          icon={FileInput}
          label={t('add.download.import')}
          onAction={() => reportFailure(chooseLists())}
        />
        <MenuItem icon={Globe} label={t('links.grab.open')} onAction={props.onGrab} />
        <MenuItem
          icon={Server}
          label={t('locations.picker.open')}
          onAction={() => pickOnServer({ pick: 'any', onPick: props.onLinks })}
        />
      </Menu>
    </MenuTrigger>
  );
}
