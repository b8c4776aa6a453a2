export const organiseShape = {};
