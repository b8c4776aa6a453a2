import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { DesktopCommand } from '../../../shared/desktop/behaviour.ts';
import type { MenuSources } from './menu-sources.ts';
import { entryItem, queueItems } from './queue-items.ts';
import { text } from '../text/en.ts';

const ON_MAC = process.platform === 'darwin';
const SEPARATOR: Item = { type: 'separator' };
const PLACES = [
  { name: 'all', screen: 'tasks', view: 'all' },
  { name: 'active', screen: 'tasks', view: 'running' },
  { name: 'failed', screen: 'tasks', view: 'failed' },
  { name: 'history', screen: 'history', view: '' },
  { name: 'sync', screen: 'sync', view: '' },
] as const;

/** Keeps the app's menu up to date. The roles bring each system's usual shortcuts. */
export function showAppMenu(sources: MenuSources): void {
  const { activity, whenDone, entries } = sources;
  const refresh = () => Menu.setApplicationMenu(Menu.buildFromTemplate(template(sources)));
  let shown = '';
  activity.follow(() => {
    // Replacing the menu closes it under the user's pointer.
    const next = `${activity.settings.speedLimit} ${activity.settings.slowMode}`;
    if (next !== shown) refresh();
    shown = next;
  });
  whenDone.onChange(refresh);
  entries.onChange(refresh);
}

function template({ activity, whenDone, entries, actions }: MenuSources): Item[] {
  const onlyIf = (condition: boolean, ...items: Item[]) => (condition ? items : []);
  const asks = (label: string, command: DesktopCommand, accelerator?: string): Item => ({
    ...{ label, accelerator },
    click: () => actions.command(command),
  });
  const settings = asks(
    text.menu.settings,
    { type: 'show', screen: 'settings', view: '' },
    'CmdOrCtrl+,',
  );
  return [
    ...onlyIf(ON_MAC, { label: app.name, submenu: macAppItems(settings) }),
    {
      label: text.menu.file,
      submenu: [
        asks(text.menu.addDownload, { type: 'add-download' }, 'CmdOrCtrl+N'),
        asks(text.menu.addCopy, { type: 'add-copy' }, 'CmdOrCtrl+Shift+N'),
        SEPARATOR,
        ...onlyIf(!ON_MAC, settings, SEPARATOR),
        { role: 'close' },
        ...onlyIf(!ON_MAC, { role: 'quit', accelerator: 'Ctrl+Q' }),
      ],
    },
    { role: 'editMenu' },
    {
      label: text.menu.queue,
      submenu: [
        { label: text.menu.pauseAll, accelerator: 'CmdOrCtrl+Shift+P', click: actions.pauseAll },
        { label: text.menu.resumeAll, accelerator: 'CmdOrCtrl+Shift+R', click: actions.resumeAll },
        SEPARATOR,
        ...queueItems({ settings: activity.settings, whenDone: whenDone.state }, actions),
      ],
    },
    {
      label: text.menu.view,
      submenu: [
        ...PLACES.map(({ name, ...place }, index) =>
          asks(text.menu.places[name], { type: 'show', ...place }, `CmdOrCtrl+${index + 1}`),
        ),
        SEPARATOR,
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        // On most keyboards the plus needs Shift.
        { role: 'zoomIn', accelerator: 'CmdOrCtrl+=', visible: false },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
        SEPARATOR,
        { role: 'reload' },
        ...onlyIf(!app.isPackaged, { role: 'toggleDevTools' }),
      ],
    },
    ...onlyIf(ON_MAC, { role: 'windowMenu' }),
    {
      role: 'help',
      label: text.menu.help,
      submenu: [
        ...onlyIf(entries.all.length > 0, ...entries.all.map(entryItem), SEPARATOR),
        asks(text.menu.copyDiagnostics, { type: 'copy-diagnostics' }),
        { label: text.menu.showLog, click: actions.showLog },
        ...onlyIf(!ON_MAC, SEPARATOR, { label: `${app.name} ${app.getVersion()}`, enabled: false }),
      ],
    },
  ];
}

function macAppItems(settings: Item): Item[] {
  const groups: Item[][] = [
    [settings],
    [{ role: 'services' }],
    [{ role: 'hide' }, { role: 'hideOthers' }, { role: 'unhide' }],
    [{ role: 'quit' }],
  ];
  return [{ role: 'about' }, ...groups.flatMap((group) => [SEPARATOR, ...group])];
}
