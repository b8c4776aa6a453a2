import { dirname } from 'node:path';

export const CHECKOUT = dirname(import.meta.dirname);
