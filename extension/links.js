// Gives a link what the browser would have sent with it.

/**
 * @typedef {object} Link
 * @property {string} url
 * @property {string} cookie
 * @property {string | undefined} referrer
 * @property {string} userAgent
 * @property {string} [name]
 * @property {number} [size]
 */

/** @param {string | undefined} url */
export function isWebLink(url) {
  return /^https?:\/\//i.test(url ?? '');
}

/**
 * As browsers do by default: another site learns only the origin, and plain HTTP nothing of HTTPS.
 * @param {string} url
 * @param {string | undefined} pageUrl
 */
function referrerFor(url, pageUrl) {
  if (!pageUrl || !isWebLink(pageUrl)) return undefined;
  const [page, target] = [new URL(pageUrl), new URL(url)];
  if (page.origin === target.origin) return page.origin + page.pathname + page.search;
  return page.protocol === 'https:' && target.protocol === 'http:' ? undefined : `${page.origin}/`;
}

/**
 * Private windows and containers have cookies of their own.
 * @param {chrome.Tab | undefined} tab
 */
export async function cookieStoreOf(tab) {
  const stores = await chrome.cookies.getAllCookieStores();
  return tab?.cookieStoreId ?? stores.find(({ tabIds }) => tabIds.includes(tab?.id ?? -1))?.id;
}

/**
 * @param {string} url
 * @param {string | undefined} pageUrl
 * @param {string | undefined} storeId
 * @returns {Promise<Link>}
 */
export async function describeLink(url, pageUrl, storeId) {
  const cookies = await chrome.cookies.getAll({ url, ...(storeId && { storeId }) });
  return {
    url,
    cookie: cookies.map(({ name, value }) => (name ? `${name}=${value}` : value)).join('; '),
    referrer: referrerFor(url, pageUrl),
    userAgent: navigator.userAgent,
  };
}
