import { z } from 'zod';
import { MAX_SEARCH_LENGTH } from '../task.ts';

const MAX_PAGE = 5000;

export const pageShape = { offset: z.int().min(0), limit: z.int().min(0).max(MAX_PAGE) };
export const searchSchema = z.string().max(MAX_SEARCH_LENGTH);
