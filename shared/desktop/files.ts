import { z } from 'zod';
import { idSchema, takes } from '../api/method.ts';
import type { ErrorInfo } from '../errors.ts';

/** An id, not a path, so that the window can open nothing but what Sluice has saved. */
const savedFileSchema = z.union([
  z.strictObject({ id: idSchema }),
  z.strictObject({ historyId: idSchema }),
]);
export type SavedFile = z.infer<typeof savedFileSchema>;

export const fileMethods = {
  /** With the program that the system chooses. */
  'files.open': takes(savedFileSchema).returns(),
  'files.showInFolder': takes(savedFileSchema).returns(),
  /** For finished downloads. `gone` lists those whose file is no longer in its place. */
  'files.trash': takes(z.strictObject({ ids: z.array(idSchema) })).returns<{
    gone: number[];
    /** The first that could not be moved. Its file stays. */
    failure: ErrorInfo | null;
  }>(),
  /** In bytes, on the disk that holds the folder or would hold it. Null is not known. */
  'files.freeSpace': takes(z.strictObject({ dir: z.string() })).returns<number | null>(),
  'files.copyText': takes(z.strictObject({ text: z.string() })).returns(),
};

/** `window.pathOfFile`: where a dropped or pasted file lies, or '' if it is not on disk. */
export type PathOfFile = (file: File) => string;
