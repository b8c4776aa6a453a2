import { useLayoutEffect, useState, type RefObject } from 'react';
import { LAYOUTS } from './row-frame.tsx';

const SPARE_ROWS = 3;

/** Rows are all one height, so this is arithmetic: its cost does not grow with the list. */
export function useRowsOnScreen(
  scroller: RefObject<HTMLElement | null>,
  total: number,
  { rowHeight, headerRows } = LAYOUTS.list,
) {
  const [top, setTop] = useState(0);
  const [count, setCount] = useState(() => Math.ceil(innerHeight / rowHeight));
  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return;
    const onScroll = () => setTop(Math.floor(element.scrollTop / rowHeight));
    const resizes = new ResizeObserver(() => setCount(Math.ceil(element.clientHeight / rowHeight)));
    onScroll();
    element.addEventListener('scroll', onScroll, { passive: true });
    resizes.observe(element);
    return () => {
      element.removeEventListener('scroll', onScroll);
      resizes.disconnect();
    };
  }, [scroller, rowHeight]);

  function reveal(index: number): void {
    const element = scroller.current;
    if (!element) return;
    const highest = index * rowHeight;
    // Half a row more shows that the list goes on.
    const lowest = highest + (1.5 + headerRows) * rowHeight - element.clientHeight;
    element.scrollTo({ top: Math.min(Math.max(element.scrollTop, lowest), highest) });
  }

  // A list that has just shrunk is still scrolled past its end.
  const start = Math.min(top, total - count);
  return {
    first: Math.max(start - SPARE_ROWS, 0),
    last: Math.max(start, 0) + count + SPARE_ROWS,
    reveal,
  };
}
