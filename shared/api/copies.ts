import { z } from 'zod';
import { takes } from './method.ts';
import { submissionSchema, type Added } from './submission.ts';

const copyRequestSchema = submissionSchema.extend({
  /** Absolute paths or remote addresses of files and folders. Each becomes one task. */
  sources: z.array(z.string()),
  /** The folder that receives them, created if it is missing. */
  dir: z.string(),
});
export type CopyRequest = z.infer<typeof copyRequestSchema>;

export const copyMethods = {
  'copies.add': takes(copyRequestSchema).returns<Added>(),
};
