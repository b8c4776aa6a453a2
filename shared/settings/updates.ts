export const updatesShape = {};
