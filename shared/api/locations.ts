export const locationMethods = {};

export type LocationEvents = object;
