import { z } from 'zod';

export const loginSchema = z.union([
  /** For Basic and Digest. */
  z.strictObject({ user: z.string().max(1000), password: z.string().max(10_000) }),
  /** For Bearer. */
  z.strictObject({ token: z.string().min(1).max(30_000) }),
]);
export type Login = z.infer<typeof loginSchema>;

export const accessMethods = {};

export type AccessEvents = object;
