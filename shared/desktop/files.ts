export const fileMethods = {};

export type FileEvents = object;
