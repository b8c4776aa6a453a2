import { addLinks, messageOf } from './app.js';
import { captureDownload } from './capture.js';
import { openLinkPicker } from './link-picker.js';
import { cookieStoreOf, describeLink } from './links.js';

const WEB = ['http://*/*', 'https://*/*'];

async function createMenus() {
  await chrome.contextMenus.removeAll();
  chrome.contextMenus.create({
    id: 'link',
    title: 'Download with Sluice',
    contexts: ['link', 'image', 'video', 'audio'],
    targetUrlPatterns: WEB,
  });
  chrome.contextMenus.create({
    id: 'page',
    title: 'Download links with Sluice…',
    contexts: ['page', 'frame'],
    documentUrlPatterns: WEB,
  });
}

/**
 * @param {string} url
 * @param {string | undefined} pageUrl
 * @param {chrome.Tab | undefined} tab
 */
async function downloadLink(url, pageUrl, tab) {
  try {
    await addLinks([await describeLink(url, pageUrl, await cookieStoreOf(tab))]);
  } catch (error) {
    // Chromium would fetch a private window's link with the ordinary cookies, and remember it.
    const fallsBack = !tab?.incognito;
    const cookieStoreId = tab?.cookieStoreId;
    if (fallsBack)
      await chrome.downloads.download({ url, ...(cookieStoreId && { cookieStoreId }) });
    await chrome.notifications.create({
      type: 'basic',
      iconUrl: chrome.runtime.getURL('icons/128.png'),
      title: fallsBack ? 'The browser downloads this file itself' : 'The file was not downloaded',
      message: messageOf(error),
    });
  }
}

chrome.runtime.onInstalled.addListener(() => void createMenus());
chrome.runtime.onStartup.addListener(() => void createMenus());

chrome.contextMenus.onClicked.addListener((click, tab) => {
  const url = click.linkUrl ?? click.srcUrl;
  if (click.menuItemId === 'page' && tab) void openLinkPicker(tab);
  else if (url) void downloadLink(url, click.frameUrl ?? click.pageUrl, tab);
});

chrome.downloads.onCreated.addListener((download) => {
  captureDownload(download).catch((/** @type {unknown} */ error) => {
    console.info(`The browser keeps download ${download.id}. ${messageOf(error)}`);
  });
});
