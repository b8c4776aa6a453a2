export const updateMethods = {};

export type UpdateEvents = object;
