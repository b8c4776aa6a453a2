export const linkMethods = {};

export type LinkEvents = object;
