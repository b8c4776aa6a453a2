export const syncMethods = {};

export type SyncEvents = object;
