import { z } from 'zod';
import type { SignInNeed } from '../errors.ts';
import { noParams, takes } from './method.ts';

export const loginSchema = z.union([
  /** For Basic and Digest. */
  z.strictObject({ user: z.string().max(1000), password: z.string().max(10_000) }),
  /** For Bearer. */
  z.strictObject({ token: z.string().min(1).max(30_000) }),
  /** A shell command that prints a Bearer token. It runs again when the server refuses the token. */
  z.strictObject({
    tokenCommand: z.string().min(1).max(10_000),
    /** The folder and the `PATH` of whoever gave it. */
    cwd: z.string().optional(),
    path: z.string().optional(),
  }),
]);
export type Login = z.infer<typeof loginSchema>;

/** Paths are absolute. The format of each file is told from its content. */
export const clientCertificateSchema = z.strictObject({
  /** PEM, DER or PKCS#12. */
  certFile: z.string(),
  /** Where `certFile` does not hold the private key. */
  keyFile: z.string().optional(),
  passphrase: z.string().max(10_000).optional(),
});
export type ClientCertificate = z.infer<typeof clientCertificateSchema>;

const siteSchema = z.strictObject({ origin: z.string().max(2000), isProxy: z.boolean() });
/** What a login is for: a server's scheme, host and port, or a proxy's. */
export type Site = z.infer<typeof siteSchema>;

export interface SavedLogin extends Site {
  /** Null for a token, and for a login that cannot be read just now. */
  user: string | null;
  /** If not, it is forgotten once its downloads are done. */
  remembered: boolean;
}

/** What keeps stored secrets from others: the system's key store, or only a file's permissions. */
export interface SecretProtection {
  by: 'key-store' | 'file';
  file: string;
}

export const accessMethods = {
  /** With `retry`, the tasks that failed for want of this login run again. */
  'access.signIn': takes(
    siteSchema.extend({ login: loginSchema, remember: z.boolean(), retry: z.boolean() }),
  ).returns<Site>(),
  /** The logins to ask the user for, one for each site. A command asks for its own. */
  'access.prompts': takes(noParams).returns<SignInNeed[]>(),
  /** Only a task that is added later brings the prompt back. */
  'access.dismissPrompt': takes(siteSchema).returns(),
  'access.logins': takes(noParams).returns<SavedLogin[]>(),
  'access.forget': takes(siteSchema).returns<{ forgotten: boolean }>(),
  'access.protection': takes(noParams).returns<SecretProtection>(),
  /** Rejects unless the file holds certificates. */
  'access.checkCaFile': takes(z.strictObject({ path: z.string() })).returns(),
};

export interface AccessEvents {
  'access.promptsChanged': SignInNeed[];
  'access.loginsChanged': null;
  /** A secret was stored with no key store to protect it. */
  'access.storedUnprotected': { file: string };
}

/** Whether a call's parameters would have a shell command run, which only `sluice` may ask for. */
export function holdsTokenCommand(params: unknown): boolean {
  // No login lies inside a list, and lists may be long.
  if (typeof params !== 'object' || params === null || Array.isArray(params)) return false;
  return 'tokenCommand' in params || Object.values(params).some(holdsTokenCommand);
}
