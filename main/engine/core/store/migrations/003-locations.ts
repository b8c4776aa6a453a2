export const locationTables = `
  -- Secrets are kept by id, so an id is never used twice.
  CREATE TABLE locations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    address TEXT NOT NULL,
    login TEXT NOT NULL
  ) STRICT;

  -- Accounts whose password came in an address, and is kept only while a copy may need it.
  CREATE TABLE borrowedPasswords (account TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;
`;
