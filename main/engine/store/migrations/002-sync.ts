export const syncTables = ``;
