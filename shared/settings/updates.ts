import { z } from 'zod';

export const UPDATE_CHANNELS = ['stable', 'beta'] as const;
export type UpdateChannel = (typeof UPDATE_CHANNELS)[number];

export const updatesShape = {
  updateChannel: z.enum(UPDATE_CHANNELS),
  /** At start and daily. While false, only the user's word starts a check. */
  checkForUpdates: z.boolean(),
  installUpdatesAtQuit: z.boolean(),
};
