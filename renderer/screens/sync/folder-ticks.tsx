import { ChevronRight } from 'lucide-react';
import { useEffect, useId, useState } from 'react';
import { messageOf } from '../../../shared/errors.ts';
import type { Both } from '../../../shared/sync.ts';
import { call } from '../../bridge/call.ts';
import { Button } from '../../components/button.tsx';
import { RowButton } from '../../components/row-button.tsx';
import { t } from '../../text/translate.ts';

interface TicksProps extends Both<string> {
  /** The paths of the folders that are not ticked. */
  value: string[];
  onChange: (skipped: string[]) => void;
}

/** The folders of both sides as a tree that loads on request, never for a half-typed address. */
export function FolderTicks(props: TicksProps) {
  const labelId = useId();
  const folders = JSON.stringify([props.left, props.right]);
  const [shownFor, setShownFor] = useState<string>();
  return (
    <div className="field" role="group" aria-labelledby={labelId}>
      <span id={labelId} className="field-label">
        {t('sync.form.folders')}
      </span>
      {shownFor === folders ? (
        <div className="sync-ticks">
          <Branch {...props} path="" />
        </div>
      ) : (
        <div className="field-control">
          <Button isDisabled={!props.left || !props.right} onPress={() => setShownFor(folders)}>
            {t('sync.form.chooseFolders')}
          </Button>
          <span className="sync-ticks-note muted">
            {t('sync.form.skipped', { count: props.value.length })}
          </span>
        </div>
      )}
    </div>
  );
}

function Branch({ path, ...ticks }: TicksProps & { path: string }) {
  const { left, right } = ticks;
  const [names, setNames] = useState<string[] | string>();
  useEffect(() => {
    call('sync.subfolders', { left, right, path }).then(setNames, (error: unknown) =>
      setNames(messageOf(error)),
    );
  }, [left, right, path]);
  if (names === undefined) return null;
  if (typeof names === 'string' || names.length === 0)
    return <p className="muted">{typeof names === 'string' ? names : t('sync.form.noFolders')}</p>;
  return (
    <ul>
      {names.map((name) => (
        <FolderItem
          key={name}
          {...ticks}
          name={name}
          path={path === '' ? name : `${path}/${name}`}
        />
      ))}
    </ul>
  );
}

function FolderItem({ name, ...branch }: TicksProps & { path: string; name: string }) {
  const { path, value, onChange } = branch;
  const [isOpen, setOpen] = useState(false);
  const isTicked = !value.includes(path);
  const others = value.filter((each) => each !== path && !each.startsWith(`${path}/`));
  return (
    <li>
      <div>
        <RowButton
          icon={ChevronRight}
          label={t('sync.form.expand', { name })}
          aria-expanded={isOpen && isTicked}
          disabled={!isTicked}
          onClick={() => setOpen(!isOpen)}
        />
        <label>
          <input
            type="checkbox"
            checked={isTicked}
            ref={(input) => {
              if (input) input.indeterminate = isTicked && others.length < value.length;
            }}
            onChange={() => onChange(isTicked ? [...others, path] : others)}
          />
          <bdi className="truncate">{name}</bdi>
        </label>
      </div>
      {isOpen && isTicked && <Branch {...branch} />}
    </li>
  );
}
