import { z } from 'zod';

export const PORT_RANGE = { min: 1, max: 65_535 };
const portSchema = z.int().min(PORT_RANGE.min).max(PORT_RANGE.max);

/** These are the app's; `sluice serve` takes its own as options. Secrets are kept elsewhere. */
export const rpcShape = {
  rpc: z.strictObject({
    enabled: z.boolean(),
    port: portSchema,
    /** Listens on every network interface, not only on loopback. */
    allowRemote: z.boolean(),
    /** Where callers may write, beside the download folder. */
    folders: z.array(z.string().min(1)).max(100),
  }),
  browser: z.strictObject({ enabled: z.boolean(), port: portSchema }),
};
