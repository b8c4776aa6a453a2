export const accessMethods = {};

export type AccessEvents = object;
