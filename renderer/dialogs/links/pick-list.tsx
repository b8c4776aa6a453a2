import './links.css';
import { useVirtualizer } from '@tanstack/react-virtual';
import { Check, Minus } from 'lucide-react';
import { useEffect, useId, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { CheckboxButton, CheckboxField } from 'react-aria-components';
import { t } from '../../text/translate.ts';

const ROW_HEIGHT = 28;
const STEPS: Partial<Record<string, number>> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -8,
  PageDown: 8,
  Home: -Infinity,
  End: Infinity,
};

interface PickListProps<Link> {
  label: string;
  links: Link[];
  cellsOf: (link: Link) => ReactNode;
  isPicked: (link: Link) => boolean;
  onPick: (links: Link[], isPicked: boolean) => void;
  /** Reports the index of the first row on screen. */
  onScroll?: (first: number) => void;
}

/** Only the rows on screen exist, since a folder index can have a great many. */
export function PickList<Link>(props: PickListProps<Link>) {
  const { links, isPicked, onPick, onScroll } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [wanted, setWanted] = useState(0);
  const active = Math.min(wanted, links.length - 1);
  const rows = useVirtualizer({
    count: links.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });
  const picked = links.filter(isPicked).length;

  function toggle(index: number, fromActive: boolean) {
    const link = links[index];
    const anchor = fromActive ? active : index;
    const span = links.slice(Math.min(anchor, index), Math.max(anchor, index) + 1);
    if (link) onPick(span, !isPicked(link));
    setWanted(index);
  }

  function onKeyDown(event: KeyboardEvent<HTMLElement>) {
    const step = STEPS[event.key];
    if (step !== undefined) {
      const next = Math.max(0, Math.min(links.length - 1, active + step));
      setWanted(next);
      rows.scrollToIndex(next);
    } else if (event.key === ' ') toggle(active, false);
    else if (event.key === 'a' && (event.ctrlKey || event.metaKey)) onPick(links, true);
    else if (event.key === 'Enter') event.currentTarget.closest('form')?.requestSubmit();
    else return;
    event.preventDefault();
  }

  const onScreen = rows.getVirtualItems();
  const first = onScreen[0]?.index ?? 0;
  useEffect(() => onScroll?.(first), [onScroll, first]);
  const isMixed = picked > 0 && picked < links.length;
  return (
    <>
      <CheckboxField
        className="pick-all"
        isSelected={picked === links.length}
        isIndeterminate={isMixed}
        onChange={(isSelected) => onPick(links, isSelected)}
      >
        <CheckboxButton className="pick-row numeric">
          <span className="pick-box" data-on={picked > 0} aria-hidden>
            {isMixed ? <Minus /> : <Check />}
          </span>
          {t('links.grab.all', { picked, count: links.length })}
        </CheckboxButton>
      </CheckboxField>
      <div
        ref={scroller}
        className="pick-rows"
        role="listbox"
        aria-label={props.label}
        aria-multiselectable
        aria-activedescendant={
          onScreen.some(({ index }) => index === active) ? `${id}${active}` : undefined
        }
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        <div style={{ height: rows.getTotalSize(), paddingTop: onScreen[0]?.start }}>
          {onScreen.map(({ index }) => {
            const link = links[index];
            return (
              link && (
                <div
                  key={index}
                  id={`${id}${index}`}
                  className="pick-row"
                  role="option"
                  aria-selected={isPicked(link)}
                  aria-posinset={index + 1}
                  aria-setsize={links.length}
                  data-active={index === active}
                  onClick={(event) => toggle(index, event.shiftKey)}
                >
                  <span className="pick-box" data-on={isPicked(link)} aria-hidden>
                    <Check />
                  </span>
                  {props.cellsOf(link)}
                </div>
              )
            );
          })}
        </div>
      </div>
    </>
  );
}
