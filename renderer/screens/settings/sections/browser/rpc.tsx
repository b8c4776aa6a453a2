import { Copy, Eye, EyeOff, RefreshCw, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { PortState } from '../../../../../shared/desktop/browser.ts';
import { call } from '../../../../bridge/call.ts';
import { Button, IconButton } from '../../../../components/button.tsx';
import { SwitchField } from '../../../../components/switch-field.tsx';
import { confirmLoss } from '../../../../dialogs/confirm-loss.tsx';
import { reportFailure, showToast } from '../../../../state/toasts.ts';
import { t } from '../../../../text/translate.ts';
import { Section, useSetting } from '../../section.tsx';
import { ButtonRow, PortRow } from './rows.tsx';

export function RpcSection({ port }: { port: PortState }) {
  const { value: rpc, onChange: save } = useSetting('rpc');
  return (
    <Section title={t('browser.rpc.title')} hint={t('browser.rpc.hint')}>
      <SwitchField
        label={t('browser.rpc.enable')}
        hint={t('browser.rpc.enableHint')}
        value={rpc.enabled}
        onChange={(enabled) => save({ ...rpc, enabled })}
      />
      {rpc.enabled && (
        <>
          <PortRow
            state={port}
            hint={
              port.type === 'listening' ? t('browser.rpc.address', { port: port.port }) : undefined
            }
            value={rpc.port}
            onChange={(number) => save({ ...rpc, port: number })}
          />
          <SecretRow />
          <SwitchField
            label={t('browser.rpc.allowRemote')}
            hint={t('browser.rpc.allowRemoteHint')}
            value={rpc.allowRemote}
            onChange={(allowRemote) => save({ ...rpc, allowRemote })}
          />
          <FolderRows folders={rpc.folders} save={(folders) => save({ ...rpc, folders })} />
        </>
      )}
    </Section>
  );
}

function SecretRow() {
  const [shown, setShown] = useState<string>();

  async function toggle() {
    setShown(shown ? undefined : await call('rpc.secret', {}));
  }
  async function copy() {
    await call('rpc.copySecret', {});
    showToast(t('browser.rpc.copied'));
  }
  async function renew() {
    const question = t('browser.rpc.renewQuestion', { returnObjects: true });
    if (await confirmLoss(question)) setShown(await call('rpc.renewSecret', {}));
  }

  return (
    <ButtonRow label={t('browser.rpc.secret')} hint={shown ?? t('browser.rpc.secretHidden')}>
      <IconButton
        icon={shown ? EyeOff : Eye}
        label={t(shown ? 'browser.rpc.hide' : 'browser.rpc.show')}
        onPress={() => reportFailure(toggle())}
      />
      <IconButton icon={Copy} label={t('browser.rpc.copy')} onPress={() => reportFailure(copy())} />
      <IconButton
        icon={RefreshCw}
        label={t('browser.rpc.renew')}
        onPress={() => reportFailure(renew())}
      />
    </ButtonRow>
  );
}

function FolderRows({ folders, save }: { folders: string[]; save: (folders: string[]) => void }) {
  async function add() {
    const chosen = await call('desktop.choosePaths', { pick: 'folders' });
    save([...new Set([...folders, ...chosen])]);
  }
  return (
    <>
      <ButtonRow label={t('browser.rpc.folders')} hint={t('browser.rpc.foldersHint')}>
        <Button onPress={() => reportFailure(add())}>{t('browser.rpc.addFolder')}</Button>
      </ButtonRow>
      {folders.map((folder) => (
        <ButtonRow key={folder} label={folder}>
          <IconButton
            icon={Trash2}
            label={t('browser.rpc.removeFolder', { folder })}
            onPress={() => save(folders.filter((other) => other !== folder))}
          />
        </ButtonRow>
      ))}
    </>
  );
}
