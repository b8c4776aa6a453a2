import './status-controls.css';
import { CalendarClock, Power, Snail } from 'lucide-react';
import { WHEN_DONE_ACTIONS } from '../../../shared/desktop/behaviour.ts';
import { Button, IconButton } from '../../components/button.tsx';
import { Menu, MenuChoices, MenuTrigger } from '../../components/menu.tsx';
import { chooseWhenDone, useWhenDone } from '../../dialogs/when-done/state.ts';
import { updateSettings, useSettings } from '../../state/settings.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { openSettings } from './open-settings.ts';
import { useTimetableNow } from './week/use-timetable-now.ts';

/** Slow mode's switch, and the timetable's limit while that applies. */
export function SlowModeButton() {
  const { slowMode, slowSpeedLimit } = useSettings();
  const { limit } = useTimetableNow();
  return (
    <span className="status-switches">
      {limit > 0 && (
        <Button
          variant="quiet"
          icon={CalendarClock}
          aria-label={t('organise.timetable.inForce', { speed: format.speed(limit) })}
          onPress={() => openSettings('timetable')}
        >
          <span className="timetable-limit">{format.speed(limit)}</span>
        </Button>
      )}
      <IconButton
        icon={Snail}
        label={t('organise.slowMode.button', { speed: format.speed(slowSpeedLimit) })}
        aria-pressed={slowMode}
        data-on={slowMode || undefined}
        onPress={() => updateSettings({ slowMode: !slowMode })}
      />
    </span>
  );
}

export function WhenDoneMenu() {
  const { action } = useWhenDone();
  const nameOf = (option: typeof action) => t(`organise.whenDone.actions.${option}`);
  return (
    <span className="status-switches">
      <MenuTrigger>
        <IconButton
          icon={Power}
          label={t('organise.whenDone.button', { action: nameOf(action) })}
          data-on={action !== 'nothing' || undefined}
        />
        <Menu placement="top end">
          <MenuChoices
            options={WHEN_DONE_ACTIONS}
            value={action}
            nameOf={(option) => t(`organise.whenDone.choices.${option}`)}
            onChange={chooseWhenDone}
          />
        </Menu>
      </MenuTrigger>
    </span>
  );
}
