import type { Row } from '../scenario.ts';

export const remoteRows: Row[] = [];
