export const rpcShape = {};
