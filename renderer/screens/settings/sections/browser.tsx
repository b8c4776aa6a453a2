import { useBrowserStatus } from '../../../dialogs/browser/use-browser-status.ts';
import { ExtensionSection } from './browser/extension.tsx';
import { RpcSection } from './browser/rpc.tsx';

export function BrowserSection() {
  const status = useBrowserStatus();
  if (!status) return null;
  return (
    <>
      <ExtensionSection port={status.handOff} browsers={status.browsers} />
      <RpcSection port={status.rpc} />
    </>
  );
}
