import type { Row } from '../scenario.ts';

export const syncRows: Row[] = [];
