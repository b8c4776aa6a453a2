import { z } from 'zod';
import { noParams, takes } from '../api/method.ts';

export type PortState =
  { type: 'off' } | { type: 'listening'; port: number } | { type: 'failed'; message: string };

export interface PairedBrowser {
  id: string;
  name: string;
  pairedAt: number;
}

export interface PairingRequest {
  id: string;
  /** What the extension calls its browser. */
  name: string;
  /** The extension shows the same digits. */
  code: string;
}

/** It holds no secrets. */
export interface BrowserStatus {
  rpc: PortState;
  handOff: PortState;
  browsers: PairedBrowser[];
  asking: PairingRequest | null;
}

const pairing = z.strictObject({ id: z.string() });

export const browserMethods = {
  'browser.status': takes(noParams).returns<BrowserStatus>(),
  'browser.answer': takes(pairing.extend({ allow: z.boolean() })).returns(),
  'browser.forget': takes(pairing).returns(),
  /** Shows the folder that a browser loads the extension from. */
  'browser.showExtension': takes(noParams).returns(),
  'rpc.secret': takes(noParams).returns<string>(),
  'rpc.copySecret': takes(noParams).returns(),
  /** Callers that know the old one are cut off. */
  'rpc.renewSecret': takes(noParams).returns<string>(),
};

export interface BrowserEvents {
  'browser.changed': BrowserStatus;
  /** From a `sluice://` link. They are only offered: any web page can open one. */
  'browser.linksOffered': { links: string[] };
}
