export const locationTables = ``;
