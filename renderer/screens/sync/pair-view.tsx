import { ChevronLeft, Pause, Pencil, Play, RefreshCw, CircleStop, Trash2, Zap } from 'lucide-react';
import { useRef, useState } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import type { RunOptions } from '../../../shared/api/sync.ts';
import type { TaskAction } from '../../../shared/api/tasks.ts';
import type { PairStatus } from '../../../shared/sync.ts';
import { call } from '../../bridge/call.ts';
import { Banner } from '../../components/banner.tsx';
import { Button, IconButton } from '../../components/button.tsx';
import { ScreenHeader } from '../../components/screen-header.tsx';
import { confirmLoss } from '../../dialogs/confirm-loss.tsx';
import { openDialog } from '../../state/dialogs.ts';
import { reportFailure, showError } from '../../state/toasts.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { ConflictsTab } from './conflicts-tab.tsx';
import { PairDialog } from './pair-dialog.tsx';
import { PairFolders, PairState } from './pair-summary.tsx';
import { PreviewTab } from './preview/preview-tab.tsx';
import { NO_CHOICES, type Choices } from './preview/use-preview.ts';
import { RunsTab } from './runs-tab.tsx';
import { VersionsTab } from './versions-tab.tsx';

const TABS = ['preview', 'conflicts', 'runs', 'versions'] as const;
/** The preview says these itself, beside what can be done about them. */
const SHOWN_BY_PREVIEW = ['root-changed', 'mass-delete', 'not-found'];

export function PairView({ pair, onBack }: { pair: PairStatus; onBack: () => void }) {
  const { id, name, setup, task, last, conflicts } = pair;
  const [tab, setTab] = useState<string>('preview');
  const [choices, setChoices] = useState(NO_CHOICES);
  // In a large preview, the engine may still be applying a choice when the user starts the run.
  const latestChoices = useRef(Promise.resolve(NO_CHOICES));
  const [reset, setReset] = useState(false);

  function choose(next: Choices | Promise<Choices>) {
    const earlier = latestChoices.current;
    latestChoices.current = Promise.resolve(next).catch((error: unknown) => {
      showError(error);
      return earlier;
    });
    void latestChoices.current.then(setChoices);
  }

  async function run(options: RunOptions = {}) {
    await call('sync.runPair', { id, reset, choices: await latestChoices.current, ...options });
    choose(NO_CHOICES);
    setReset(false);
  }
  const control = (action: TaskAction) => () =>
    task && reportFailure(call('tasks.control', { action, selection: { ids: [task.id] } }));

  async function remove() {
    const question = { title: t('sync.remove.title', { name }), message: t('sync.remove.message') };
    if (await confirmLoss({ ...question, button: t('sync.remove.button') }))
      await call('sync.removePair', { id });
  }

  const main = !task
    ? { icon: RefreshCw, children: t('sync.syncNow'), onPress: () => reportFailure(run()) }
    : task.state === 'paused'
      ? { icon: Play, children: t('sync.resume'), onPress: control('resume') }
      : task.state === 'waiting'
        ? {
            icon: Zap,
            children: t('tasks.startNow'),
            onPress: () => reportFailure(call('tasks.start', { ids: [task.id] })),
          }
        : { icon: Pause, children: t('sync.pause'), onPress: control('pause') };
  const failure = task ? null : last?.error;
  return (
    <>
      <div className="sync-header">
        <IconButton icon={ChevronLeft} label={t('sync.allPairs')} onPress={onBack} />
        <ScreenHeader title={name} subtitle={t(`sync.mode.${setup.mode}`)}>
          <IconButton
            icon={Pencil}
            label={t('sync.edit')}
            onPress={() => openDialog((close) => <PairDialog pair={pair} onClose={close} />)}
          />
          <IconButton
            icon={Trash2}
            label={t('sync.remove.button')}
            onPress={() => reportFailure(remove())}
          />
          {task && (
            <IconButton icon={CircleStop} label={t('sync.stop')} onPress={control('cancel')} />
          )}
          <Button variant="primary" {...main} />
        </ScreenHeader>
      </div>
      <div className="sync-summary">
        <PairFolders setup={setup} />
        <PairState pair={pair} />
        {failure && !(tab === 'preview' && SHOWN_BY_PREVIEW.includes(failure.code)) && (
          <Banner tone="danger">{failure.message}</Banner>
        )}
      </div>
      <Tabs
        className="sync-tabs"
        selectedKey={tab}
        onSelectionChange={(key) => setTab(String(key))}
      >
        <TabList aria-label={t('sync.tabs.label')}>
          {TABS.filter(
            (each) => each !== 'conflicts' || setup.mode === 'two-way' || conflicts > 0,
          ).map((each) => (
            <Tab key={each} id={each}>
              {t(`sync.tabs.${each}`)}
              {each === 'conflicts' && conflicts > 0 && (
                <span className="sync-count numeric">{format.count(conflicts)}</span>
              )}
            </Tab>
          ))}
        </TabList>
        <TabPanel id="preview">
          <PreviewTab
            {...{ pair, choices, reset }}
            onChoose={choose}
            onReset={() => setReset(true)}
            onRun={run}
          />
        </TabPanel>
        <TabPanel id="conflicts">
          <ConflictsTab pair={pair} />
        </TabPanel>
        <TabPanel id="runs">
          <RunsTab setup={setup} />
        </TabPanel>
        <TabPanel id="versions">
          <VersionsTab pair={pair} />
        </TabPanel>
      </Tabs>
    </>
  );
}
