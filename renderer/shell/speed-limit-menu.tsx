import { Gauge } from 'lucide-react';
import { call } from '../bridge/call.ts';
import { Button } from '../components/button.tsx';
import { Menu, MenuChoices, MenuItem, MenuSeparator, MenuTrigger } from '../components/menu.tsx';
import { openSpeedLimit } from '../dialogs/speed-limit.tsx';
import { updateSettings, useSettings } from '../state/settings.ts';
import { format } from '../text/format.ts';
import { t } from '../text/translate.ts';

const PRESETS = [0, 0.25, 1, 5, 10, 50].map((mib) => mib * 1024 ** 2);

export function SpeedLimitMenu() {
  const { speedLimit } = useSettings();
  function customise() {
    openSpeedLimit({
      title: t('shell.speedLimit.title'),
      label: t('shell.speedLimit.label'),
      initial: speedLimit,
      apply: (limit) => call('settings.update', { speedLimit: limit }),
    });
  }
  return (
    <MenuTrigger>
      <Button variant="quiet" icon={Gauge}>
        {speedLimit
          ? t('shell.speedLimit.set', { speed: format.speed(speedLimit) })
          : t('shell.speedLimit.none')}
      </Button>
      <Menu placement="top end">
        <MenuChoices
          options={PRESETS}
          value={speedLimit}
          nameOf={(limit) => (limit ? format.speed(limit) : t('controls.noLimit'))}
          onChange={(limit) => updateSettings({ speedLimit: limit })}
        />
        <MenuSeparator />
        <MenuItem label={t('shell.speedLimit.custom')} onAction={customise} />
      </Menu>
    </MenuTrigger>
  );
}
