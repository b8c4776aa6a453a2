const LONGEST_WAIT_MS = 1000;

let painted: Promise<void> | undefined;

/**
 * Resolves once what is rendered now is on screen, and at once after that. Indexing a long list
 * would compete with the first paint for the processor. A hidden window never paints.
 */
export function afterFirstPaint(): Promise<void> {
  return (painted ??= new Promise((resolve) => {
    requestAnimationFrame(() => requestAnimationFrame(() => resolve()));
    setTimeout(resolve, LONGEST_WAIT_MS);
  }));
}
