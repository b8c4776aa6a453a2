export const copy = {} as const;
