import { ArrowDownToLine } from 'lucide-react';
import { useEffect, useState } from 'react';
import { openAddCopy } from '../dialogs/add/add-copy.tsx';
import { openAddDownload } from '../dialogs/add/add-download.tsx';
import { useDialogs } from '../state/dialogs.ts';
import { incomingReceiver, type Incoming } from '../state/incoming.ts';
import { t } from '../text/translate.ts';
import { isTextBox } from './keys.ts';

const LIST_FILE = /\.(?:txt|text|list|lst|urls|csv|tsv|meta4|metalink)$/i;

/** Takes links, lists and folders that are pasted or dropped anywhere in the window. */
export function DropTarget() {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const options = { signal: listening.signal };
    let depth = 0;
    const track = (change: number) => (event: DragEvent) => {
      depth = Math.max(0, depth + change);
      setOver(depth > 0 && !hasDialog() && isWanted(event, event.dataTransfer));
    };
    const take = (event: Event, data: DataTransfer | null) => {
      if (!data || !isWanted(event, data)) return;
      event.preventDefault();
      receive(data);
    };
    const onDragOver = (event: DragEvent) => {
      if (isWanted(event, event.dataTransfer)) event.preventDefault();
    };
    const onDrop = (event: DragEvent) => {
      depth = 0;
      setOver(false);
      take(event, event.dataTransfer);
    };
    document.addEventListener('dragenter', track(1), options);
    document.addEventListener('dragleave', track(-1), options);
    document.addEventListener('dragover', onDragOver, options);
    document.addEventListener('drop', onDrop, options);
    document.addEventListener('paste', (event) => take(event, event.clipboardData), options);
    return () => listening.abort();
  }, []);
  return (
    isOver && (
      <div className="drop-target">
        <ArrowDownToLine aria-hidden />
        <strong>{t('shell.drop.title')}</strong>
        {t('shell.drop.text')}
      </div>
    )
  );
}

function hasDialog(): boolean {
  return useDialogs.getState().dialogs.length > 0;
}

/** Text for a text box is left to the box. */
function isWanted({ target }: Event, data: DataTransfer | null): boolean {
  if (!data || (hasDialog() && !incomingReceiver())) return false;
  if (data.types.includes('Files')) return true;
  return !isTextBox(target) && data.types.some((type) => /^text\/(?:plain|uri-list)$/.test(type));
}

function receive(data: DataTransfer): void {
  const paths = Array.from(data.files, (file) => window.pathOfFile(file)).filter(Boolean);
  // An image dragged from a browser is a file without a path, and a link.
  const text = (data.getData('text/uri-list') || data.getData('text/plain')).trim();
  if (paths.length > 0) (incomingReceiver() ?? openDialogFor)({ paths });
  else if (text) (incomingReceiver() ?? openDialogFor)({ text });
}

function openDialogFor(incoming: Incoming): void {
  if ('text' in incoming) openAddDownload({ links: [incoming.text], isUsersOwn: true });
  else if (incoming.paths.every((path) => LIST_FILE.test(path)))
    openAddDownload({ files: incoming.paths, isUsersOwn: true });
  else openAddCopy({ sources: incoming.paths });
}
