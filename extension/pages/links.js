import { addLinks, messageOf } from '../app.js';
import { cookieStoreOf, describeLink } from '../links.js';
import { elementById } from './elements.js';
import { readPageLinks } from './page-links.js';

/** @import { PageLink } from './page-links.js' */
/** @typedef {{ link: PageLink, item: HTMLElement, box: HTMLInputElement }} Row */

const LINKS_AT_ONCE = 500;
/** These start ticked. A link to another page may do something, such as signing out. */
const FILE_ENDING = /\.(?!(s?html?|php|aspx?|jsp|cgi|do)$)(?=\d*[a-z])[a-z\d]{1,8}$/i;

const list = elementById('links', HTMLUListElement);
const all = elementById('all', HTMLInputElement);
const filter = elementById('filter', HTMLInputElement);
const send = elementById('send', HTMLButtonElement);
const outcome = elementById('outcome', HTMLElement);
const nothing = elementById('nothing', HTMLElement);
const template = elementById('row', HTMLTemplateElement);

const tabId = Number(new URLSearchParams(location.search).get('tab'));
/** @type {Row[]} */
let rows = [];
/** @type {string | undefined} */
let storeId;
let isSending = false;

/** @param {number} count */
const countLinks = (count) => `${count.toLocaleString()} ${count === 1 ? 'link' : 'links'}`;
const shownRows = () => rows.filter(({ item }) => !item.hidden);
const chosenRows = () => shownRows().filter(({ box }) => box.checked);

/** @param {PageLink} link */
function addRow(link) {
  const item = /** @type {HTMLElement} */ (template.content.firstElementChild?.cloneNode(true));
  const box = /** @type {HTMLInputElement} */ (item.querySelector('input'));
  const [name, address] = item.querySelectorAll('span');
  const { pathname, host } = new URL(link.url);
  name?.append(link.text || pathname.split('/').at(-1) || host);
  address?.append(link.url);
  box.checked = FILE_ENDING.test(pathname);
  list.append(item);
  return { link, item, box };
}

function showChoice() {
  const [shown, chosen] = [shownRows().length, chosenRows().length];
  all.checked = chosen > 0 && chosen === shown;
  all.indeterminate = chosen > 0 && chosen < shown;
  send.disabled = isSending || chosen === 0;
  send.textContent = chosen > 0 ? `Download ${countLinks(chosen)}` : 'Download';
  nothing.hidden = shown > 0;
}

function applyFilter() {
  const words = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
  for (const { link, item } of rows) {
    const text = `${link.url} ${link.text}`.toLowerCase();
    item.hidden = words.length > 0 && !words.some((word) => text.includes(word));
  }
  showChoice();
}

/**
 * @param {string} message
 * @param {boolean} isFailure
 */
function report(message, isFailure) {
  outcome.textContent = message;
  outcome.classList.toggle('failure', isFailure);
}

/** Links that Sluice has processed are unticked, so that a second try sends only the rest. */
async function sendChosen() {
  const waiting = chosenRows();
  const refusals = [];
  let added = 0;
  while (waiting.length > 0) {
    const batch = waiting.splice(0, LINKS_AT_ONCE);
    const links = batch.map(({ link }) => describeLink(link.url, link.pageUrl, storeId));
    const { ids, refused = [] } = await addLinks(await Promise.all(links));
    for (const { box } of batch) box.checked = false;
    added += ids.length;
    refusals.push(...refused);
  }
  const refusal = refusals[0] && ` It refused ${countLinks(refusals.length)}. ${refusals[0]}`;
  report(`Sluice added ${countLinks(added)}.${refusal ?? ''}`, refusals.length > 0);
}

list.addEventListener('change', showChoice);
filter.addEventListener('input', applyFilter);
all.addEventListener('change', () => {
  for (const { box } of shownRows()) box.checked = all.checked;
  showChoice();
});
send.addEventListener('click', () => {
  isSending = true;
  showChoice();
  void sendChosen()
    .catch((/** @type {unknown} */ error) => report(messageOf(error), true))
    .then(() => {
      isSending = false;
      showChoice();
    });
});

try {
  const tab = await chrome.tabs.get(tabId);
  elementById('page', HTMLElement).textContent = tab.url ?? '';
  storeId = await cookieStoreOf(tab);
  rows = (await readPageLinks(tabId)).map(addRow);
} catch (error) {
  report(`The page's links cannot be read. ${messageOf(error)}`, true);
}
showChoice();
