const IS_EXTENDED = process.env.SLUICE_TEST_TIER === 'extended';

/**
 * Picks a count, or a list of servers, by tier. `npm run test:extended` runs every test file with
 * the `extended` value; all other commands use the `usual` one.
 */
export function byTier<T>({ usual, extended }: { usual: T; extended: T }): T {
  return IS_EXTENDED ? extended : usual;
}
