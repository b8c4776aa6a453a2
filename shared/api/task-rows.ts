import { z } from 'zod';
import { SORT_KEYS, TASK_STATES, type Group, type Task } from '../task.ts';
import { idSchema, noParams, takes } from './method.ts';
import { pageShape, searchSchema } from './paging.ts';

const listingSchema = z.strictObject({
  states: z.array(z.enum(TASK_STATES)).optional(),
  groupId: idSchema.optional(),
  /** The name of one of the user's categories, or of a default one. */
  category: z.string().optional(),
  /** Every word must be in the name or the source. Case and accents do not count. */
  search: searchSchema.optional(),
  sort: z.enum(SORT_KEYS),
  descending: z.boolean().optional(),
  /** With this, groups gather under a heading, and those listed show nothing else. */
  foldedGroups: z.array(idSchema).optional(),
});
export type Listing = z.infer<typeof listingSchema>;

export type Row =
  | { type: 'task'; task: Task; isUnderHeading: boolean }
  | { type: 'group'; group: Group; isFolded: boolean };

export interface RowPage {
  rows: Row[];
  /** The length of the whole list, headings included. */
  total: number;
  /** The tasks that match, folded ones included. */
  taskCount: number;
}

export interface CategoryCount {
  name: string;
  count: number;
}

export const rowMethods = {
  /** The user's categories and the default ones. A task counts toward the first that it matches. */
  'rows.categories': takes(noParams).returns<CategoryCount[]>(),
  'rows.list': takes(z.strictObject({ listing: listingSchema, ...pageShape })).returns<RowPage>(),
  /**
   * The top of a list without delay. For a long one that is not indexed yet, it is a close guess in
   * queue order and null in any other.
   */
  'rows.glance': takes(z.strictObject({ listing: listingSchema })).returns<RowPage | null>(),
  /** Null if the task has no row. */
  'rows.indexOf': takes(z.strictObject({ listing: listingSchema, id: idSchema })).returns<
    number | null
  >(),
  /** The tasks of the rows from `first` to `last`. A folded heading stands for its members. */
  'rows.ids': takes(
    z.strictObject({ listing: listingSchema, first: z.int().min(0), last: z.int().min(0) }),
  ).returns<number[]>(),
};
