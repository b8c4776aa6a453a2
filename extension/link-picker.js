/**
 * Opens the list of a tab's links beside it.
 * @param {chrome.Tab} tab
 */
export function openLinkPicker(tab) {
  const url = chrome.runtime.getURL(`pages/links.html?tab=${tab.id ?? ''}`);
  return chrome.tabs.create({ url, index: tab.index + 1 });
}
