import { isWebLink } from '../links.js';

/** @typedef {{ url: string, text: string, pageUrl: string }} PageLink */

/** Runs in the page, so it can use nothing from outside itself. */
function collectLinks() {
  const pageUrl = location.href;
  const anchors = [...document.links].map(({ href, textContent }) => ({
    url: href,
    text: textContent.replace(/\s+/g, ' ').trim().slice(0, 200),
  }));
  const media = [...document.querySelectorAll('video, audio, source')].map((element) => ({
    url: /** @type {HTMLMediaElement} */ (element).src,
    text: '',
  }));
  return [...anchors, ...media].map((link) => ({ ...link, pageUrl }));
}

/** @param {string} url */
const withoutFragment = (url) => url.replace(/#.*/s, '');

/**
 * Each link of a tab and its frames once, except links to the page itself.
 * @param {number} tabId
 */
export async function readPageLinks(tabId) {
  const target = { tabId, allFrames: true };
  const frames = await chrome.scripting.executeScript({ target, func: collectLinks });
  /** @type {Map<string, PageLink>} */
  const links = new Map();
  for (const link of frames.flatMap(({ result }) => result ?? [])) {
    const url = withoutFragment(link.url);
    const isWanted = isWebLink(url) && URL.canParse(url) && url !== withoutFragment(link.pageUrl);
    if (isWanted && !links.get(url)?.text) links.set(url, { ...link, url });
  }
  return [...links.values()];
}
