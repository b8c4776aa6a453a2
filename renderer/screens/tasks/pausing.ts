import { create } from 'zustand';

const ROWS_FOLLOW_MS = 500;

/** Tasks that were told to pause and are still saving their progress, which a slow disk draws out. */
const usePausing = create<{ ids: ReadonlySet<number> }>(() => ({ ids: new Set() }));

export function useIsPausing(id: number): boolean {
  return usePausing(({ ids }) => ids.has(id));
}

export async function showPausing(ids: number[], pausing: Promise<unknown>): Promise<void> {
  const own = new Set(ids);
  usePausing.setState({ ids: own });
  await pausing.finally(() => {
    // The rows hear of it a moment after the answer.
    setTimeout(() => {
      if (usePausing.getState().ids === own) forgetPausing();
    }, ROWS_FOLLOW_MS);
  });
}

/** A task that is resumed at once must not look as if it were still pausing. */
export function forgetPausing(): void {
  usePausing.setState({ ids: new Set() });
}
