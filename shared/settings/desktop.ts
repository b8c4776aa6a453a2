export const desktopShape = {};
