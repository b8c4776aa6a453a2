export const organiseMethods = {};

export type OrganiseEvents = object;
