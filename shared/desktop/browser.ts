export const browserMethods = {};

export type BrowserEvents = object;
