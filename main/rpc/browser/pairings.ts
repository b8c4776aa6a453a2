import { createHmac, randomInt, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { z } from 'zod';
import type { PairedBrowser, PairingRequest } from '../../../shared/desktop/browser.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { PrivateFile } from '../private-file.ts';
import { digestOf, makeSecret, matchesDigest } from '../secrets.ts';

const ANSWER_WITHIN_MS = 120_000;
/** So that an extension that was refused, or ignored, cannot ask again at once. */
const QUIET_MS = 30_000;

/** Only a digest of the token is kept. */
const pairingSchema = z.object({
  id: z.string(),
  name: z.string(),
  pairedAt: z.number(),
  origin: z.string(),
  tokenDigest: z.hash('sha256'),
});
type Pairing = z.infer<typeof pairingSchema>;

export type PairingState = { state: 'paired'; proof: string } | { state: 'asking' | 'unknown' };

/** The paired browsers, and the pending pairing request. */
export class Pairings {
  readonly #file: PrivateFile<Pairing[]>;
  readonly #onChange: () => void;
  #asking: { pairing: Pairing; code: string; expiry: NodeJS.Timeout } | undefined;
  #quietUntil = 0;

  private constructor(file: PrivateFile<Pairing[]>, onChange: () => void) {
    this.#file = file;
    this.#onChange = onChange;
  }

  static async open(home: string, onChange: () => void): Promise<Pairings> {
    const path = join(home, 'browsers.json');
    return new Pairings(await PrivateFile.open(path, z.array(pairingSchema), []), onChange);
  }

  get browsers(): PairedBrowser[] {
    return this.#file.content.map(({ id, name, pairedAt }) => ({ id, name, pairedAt }));
  }

  get asking(): PairingRequest | null {
    const asking = this.#asking;
    return asking ? { id: asking.pairing.id, name: asking.pairing.name, code: asking.code } : null;
  }

  /** The token is not valid until the user confirms. */
  request(origin: string, name: string): { id: string; token: string; code: string } {
    if (this.#asking) {
      throw new SluiceError('server-busy', msg('browser.alreadyAsking'));
    }
    if (performance.now() < this.#quietUntil) {
      throw new SluiceError('server-busy', msg('browser.justRefused'));
    }
    const [id, token] = [randomUUID(), makeSecret()];
    const code = String(randomInt(10_000)).padStart(4, '0');
    const tokenDigest = digestOf(token).toString('hex');
    const expiry = setTimeout(() => void this.answer(id, false), ANSWER_WITHIN_MS).unref();
    this.#asking = {
      pairing: { id, name, origin, tokenDigest, pairedAt: Date.now() },
      code,
      expiry,
    };
    this.#onChange();
    return { id, token, code };
  }

  async answer(id: string, allow: boolean): Promise<void> {
    if (this.#asking?.pairing.id !== id) return;
    const { pairing, expiry } = this.#asking;
    clearTimeout(expiry);
    this.#asking = undefined;
    if (allow) return this.#save([...this.#file.content, pairing]);
    this.#quietUntil = performance.now() + QUIET_MS;
    this.#onChange();
  }

  forget(id: string): Promise<void> {
    return this.#save(this.#file.content.filter((pairing) => pairing.id !== id));
  }

  /** The proof tells the extension that Sluice has the port, before it sends any cookie there. */
  standing(origin: string, id: string, challenge: string): PairingState {
    const pairing = this.#file.content.find((known) => known.id === id && known.origin === origin);
    if (!pairing) return { state: this.#asking?.pairing.id === id ? 'asking' : 'unknown' };
    const key = Buffer.from(pairing.tokenDigest, 'hex');
    return { state: 'paired', proof: createHmac('sha256', key).update(challenge).digest('hex') };
  }

  admits(origin: string, token: string): boolean {
    return this.#file.content.some(
      (known) =>
        known.origin === origin && matchesDigest(token, Buffer.from(known.tokenDigest, 'hex')),
    );
  }

  #save(pairings: Pairing[]): Promise<void> {
    return this.#file.save(pairings).finally(this.#onChange);
  }
}
