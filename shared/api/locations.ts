import { z } from 'zod';
import type { ErrorInfo } from '../errors.ts';
import { noParams, takes } from './method.ts';

const text = z.string().max(8192);

/** Stored: add fields, but never change what one means. */
const loginSchema = z.discriminatedUnion('method', [
  /** Without a password: the SSH agent and default keys, the AWS chain, or anonymous access. */
  z.strictObject({ method: z.literal('password') }),
  z.strictObject({ method: z.literal('key'), keyFile: text }),
  z.strictObject({ method: z.literal('token') }),
  z.strictObject({
    method: z.literal('oauth'),
    clientId: text,
    authorizationUrl: text,
    tokenUrl: text,
    scope: text,
    /** For providers that know only one exact redirect address. */
    redirectPort: z.int().min(1).max(65_535).optional(),
  }),
]);
export type Login = z.infer<typeof loginSchema>;
export type OAuthLogin = Extract<Login, { method: 'oauth' }>;

const locationDraftSchema = z.strictObject({
  name: text,
  /** Of the folder that `name:` stands for. */
  address: text,
  login: loginSchema,
  /** The password, passphrase, token or client secret. Left out, the saved one stays. */
  secret: text.optional(),
});
export type LocationDraft = z.infer<typeof locationDraftSchema>;

/** Holds no secret. `--json` prints it: add fields, never rename one. */
export interface SavedLocation {
  name: string;
  address: string;
  login: Login;
  hasSecret: boolean;
  /** Only with OAuth. */
  signedIn?: boolean;
}

export interface HostKey {
  /** An `sftp://` address of the server. */
  address: string;
  /** Whose key it is: the server, or a jump host on the way. */
  host: string;
  type: string;
  /** As `ssh-keygen -l` prints it. */
  fingerprint: string;
}

export type TestResult =
  | { ok: true; entries: number }
  /** With `host-key-unknown`, the key that `locations.trustHost` would accept. */
  | { ok: false; error: ErrorInfo; hostKey?: HostKey };

export interface BrowsedEntry {
  name: string;
  address: string;
  kind: 'file' | 'folder' | 'link' | 'other';
  size: number;
  /** 0 where the server does not say. */
  mtimeMs: number;
}

export interface BrowsedFolder {
  address: string;
  /** Folders first, then by name. */
  entries: BrowsedEntry[];
}

const named = z.strictObject({ name: text });
const addressed = z.strictObject({ address: text });

export const locationMethods = {
  'locations.list': takes(noParams).returns<SavedLocation[]>(),
  /** Without `replace`, the name must be free. */
  'locations.save': takes(
    locationDraftSchema.extend({ replace: z.boolean().optional() }),
  ).returns<SavedLocation>(),
  'locations.remove': takes(named).returns(),
  /** Logs in and lists the folder, of an address or of a location that need not be saved yet. */
  'locations.test': takes(z.union([locationDraftSchema, addressed])).returns<TestResult>(),
  'locations.browse': takes(addressed).returns<BrowsedFolder>(),
  /** Accepts an unknown host key, provided that the server still shows this one. */
  'locations.trustHost': takes(addressed.extend({ fingerprint: text })).returns(),
  /** Returns the page to visit. `locations.finishSignIn` waits for the visit to end. */
  'locations.startSignIn': takes(named.extend({ openBrowser: z.boolean() })).returns<{
    url: string;
  }>(),
  'locations.finishSignIn': takes(named).returns(),
  'locations.cancelSignIn': takes(named).returns(),
};

export interface LocationEvents {
  'locations.changed': object;
}
