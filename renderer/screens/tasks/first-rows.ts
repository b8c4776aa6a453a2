import type { RowPage } from '../../../shared/api/task-rows.ts';
import { call } from '../../bridge/call.ts';
import { HOME, useRoute } from '../../state/route.ts';
import { listingOf, useListOptions } from './list-options.ts';

let firstRows: RowPage | undefined;

/** Fetches the top of the list ahead of the first render, which can then show it. */
export async function fetchFirstRows(): Promise<void> {
  const { screen, view } = useRoute.getState();
  if (screen !== HOME.screen || view !== HOME.view) return;
  const listing = listingOf({}, '', useListOptions.getState());
  firstRows = (await call('rows.glance', { listing })) ?? undefined;
}

export function peekFirstRows(): RowPage | undefined {
  return firstRows;
}

export function forgetFirstRows(): void {
  firstRows = undefined;
}
