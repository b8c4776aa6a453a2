import { createPublicKey, sign, verify, type KeyObject } from 'node:crypto';
import { z } from 'zod';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { UPDATE_CHANNELS, type UpdateChannel } from '../../../shared/settings/updates.ts';
import { isBeta, isVersion } from './versions.ts';

export const MAX_NOTES_LENGTH = 20_000;
// Keeps a signature that the same key made for anything else from passing as a manifest's.
const SIGNED_PREFIX = 'sluice-update-manifest-v1\n';

// Unknown fields pass, so that a later release can add some without stranding this one.
const manifestSchema = z
  .object({
    channel: z.enum(UPDATE_CHANNELS),
    /** As Node names them: `linux-x64`, `win32-x64`, `darwin-arm64`. */
    platform: z.string(),
    testBuild: z.boolean(),
    version: z.string().refine(isVersion),
    releasedAt: z.iso.datetime(),
    notes: z.string().max(MAX_NOTES_LENGTH),
    files: z
      .array(
        z.object({
          /** Beside the manifest. */
          name: z.string().regex(/^\w[\w.-]*$/),
          size: z.int().positive(),
          /** In base64. */
          sha512: z.base64().length(88),
        }),
      )
      .min(1),
  })
  .refine(({ channel, version }) => channel === 'beta' || !isBeta(version), {
    error: 'A beta cannot be on the stable channel',
  });
export type Manifest = z.infer<typeof manifestSchema>;

/** The manifest is text inside it, so that what is verified is exactly what is then read. */
const signedFileSchema = z.object({ manifest: z.string(), signature: z.string().min(1) });

export function manifestName(channel: UpdateChannel, platform: string): string {
  return `${channel}-${platform}.json`;
}

export function publicKeyFrom(base64: string): KeyObject {
  const key = attempt(() =>
    createPublicKey({ key: Buffer.from(base64, 'base64'), format: 'der', type: 'spki' }),
  );
  if (key?.asymmetricKeyType === 'ed25519') return key;
  throw new SluiceError('invalid-input', msg('update.feed.key'));
}

export function signManifest(manifest: Manifest, privateKey: KeyObject): string {
  const text = JSON.stringify(manifestSchema.parse(manifest));
  const signature = sign(null, Buffer.from(SIGNED_PREFIX + text), privateKey).toString('base64');
  return `${JSON.stringify({ manifest: text, signature }, null, 2)}\n`;
}

/** Nothing in the manifest is read before its signature has passed. */
export function verifyManifest(signedFile: string, publicKey: string): Manifest {
  const signed = signedFileSchema.safeParse(attempt((): unknown => JSON.parse(signedFile))).data;
  if (!signed) throw refusal('unsigned');
  const bytes = Buffer.from(SIGNED_PREFIX + signed.manifest);
  if (!verify(null, bytes, publicKeyFrom(publicKey), Buffer.from(signed.signature, 'base64'))) {
    throw refusal('signature');
  }
  const { data } = manifestSchema.safeParse(attempt((): unknown => JSON.parse(signed.manifest)));
  if (!data) throw refusal('invalid');
  return data;
}

type Fault =
  'channel' | 'platform' | 'testBuild' | 'size' | 'insecure' | 'unsigned' | 'signature' | 'invalid';

export function refusal(fault: Fault): SluiceError {
  return new SluiceError('update-failed', msg(`update.rejected.${fault}`));
}

function attempt<Value>(parse: () => Value): Value | undefined {
  try {
    return parse();
  } catch {
    return undefined;
  }
}
