export const networkShape = {};
