import { Ellipsis, SquareDashed } from 'lucide-react';
import { Toolbar } from 'react-aria-components';
import type { Selection } from '../../../shared/api/tasks.ts';
import { IconButton } from '../../components/button.tsx';
import { Menu, MenuItem, MenuSeparator, MenuTrigger } from '../../components/menu.tsx';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { ACTION_ORDER, ACTIONS, controlWithConsent, isOffered } from './actions.ts';
import { OrganiseItems } from './organise-items.tsx';
import { CopyItem, ExportItem } from './selection-items.tsx';
import { useCounts } from './use-counts.ts';
import { countIn } from './views.ts';

export function SelectionBar(props: { selection: Selection; onClear: () => void }) {
  const { selection } = props;
  const counts = useCounts(selection) ?? {};
  const count = countIn(counts);
  if (count === 0) return null;
  return (
    <Toolbar className="selection-bar" aria-label={t('tasks.selection')}>
      <span className="numeric">{t('tasks.selected', { count })}</span>
      {ACTION_ORDER.map((action) => (
        <IconButton
          key={action}
          icon={ACTIONS[action].icon}
          label={t(`tasks.action.${action}`)}
          isDisabled={!isOffered(action, counts)}
          onPress={() => {
            if (action === 'remove') props.onClear();
            reportFailure(controlWithConsent(action, selection));
          }}
        />
      ))}
      <MenuTrigger>
        <IconButton icon={Ellipsis} label={t('tasks.menu.more')} />
        <Menu placement="top end">
          <CopyItem selection={selection} label={t('tasks.menu.copyLinks')} />
          <ExportItem selection={selection} />
          <OrganiseItems selection={selection} />
          <MenuSeparator />
          <MenuItem
            icon={SquareDashed}
            label={t('tasks.clearSelection')}
            onAction={props.onClear}
          />
        </Menu>
      </MenuTrigger>
    </Toolbar>
  );
}
