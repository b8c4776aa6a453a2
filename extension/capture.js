// Moves a download that the browser has begun to Sluice.
import { IS_FIREFOX, takeOver } from './app.js';
import { describeLink, isWebLink } from './links.js';
import { readSettings } from './settings.js';

const LOOKS = 20;
const LOOK_EVERY_MS = 100;

/**
 * A download is announced before its name is known, and in Firefox before its size is.
 * @param {number} id
 */
async function onceSettled(id) {
  for (let look = 1; ; look++) {
    const [download] = await chrome.downloads.search({ id });
    if (download?.state !== 'in_progress') return undefined;
    if (look === LOOKS || (download.totalBytes > 0 && download.filename)) return download;
    await new Promise((resolve) => setTimeout(resolve, LOOK_EVERY_MS));
  }
}

/** @param {chrome.Download} download */
async function linkOf(download) {
  const { url, finalUrl = url, referrer, cookieStoreId, filename, totalBytes } = download;
  return {
    ...(await describeLink(finalUrl, referrer, cookieStoreId)),
    name: filename.split(/[/\\]/).at(-1),
    size: totalBytes,
  };
}

/**
 * Whatever goes wrong, the download stays the browser's: it is cancelled only once Sluice has it.
 * @param {chrome.Download} created
 */
export async function captureDownload(created) {
  const { capture, captureFromBytes, pairing } = await readSettings();
  // Downloads from a private window must not enter Sluice's history automatically.
  if (!capture || !pairing || created.incognito || !isWebLink(created.finalUrl ?? created.url))
    return;
  const download = await onceSettled(created.id);
  if (!download || download.byExtensionId) return;
  if (download.totalBytes < Math.max(1, captureFromBytes)) return;

  const { id } = download;
  // Chromium keeps the connection of a paused download. Firefox drops it, perhaps for good.
  if (!IS_FIREFOX) await chrome.downloads.pause(id);
  try {
    await takeOver(await linkOf(download));
  } catch (error) {
    if (!IS_FIREFOX) await chrome.downloads.resume(id);
    throw error;
  }
  await chrome.downloads.cancel(id);
  await chrome.downloads.erase({ id });
}
