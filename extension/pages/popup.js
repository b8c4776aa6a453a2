import { askToPair, messageOf, readConnectionState } from '../app.js';
import { openLinkPicker } from '../link-picker.js';
import { isWebLink } from '../links.js';
import { MIB, readSettings, saveSettings } from '../settings.js';
import { elementById } from './elements.js';

const REFRESH_MS = 1000;
const PAIR_AT_ONCE = '?pair';
const TEXTS = {
  paired: { title: 'Connected', advice: 'Right-click a link and choose "Download with Sluice".' },
  asking: { title: 'Pairing', advice: "Confirm in Sluice's window if it shows this code." },
  unpaired: {
    title: 'Not paired',
    advice: "In Sluice's settings, under Browser, accept downloads from the extension. Then pair.",
  },
  unreachable: {
    title: 'Not reachable',
    advice: 'The browser keeps its downloads until Sluice runs and accepts them on this port.',
  },
};

const stateLabel = elementById('state', HTMLElement);
const advice = elementById('advice', HTMLElement);
const code = elementById('code', HTMLElement);
const failure = elementById('failure', HTMLElement);
const pair = elementById('pair', HTMLButtonElement);
const pageLinks = elementById('page-links', HTMLButtonElement);
const capture = elementById('capture', HTMLInputElement);
const captureFrom = elementById('capture-from', HTMLInputElement);
const port = elementById('port', HTMLInputElement);

const [tab] = await chrome.tabs.query({ active: true, currentWindow: true });

async function showConnectionState() {
  const state = await readConnectionState();
  // Writing the same text again would have a screen reader repeat it.
  if (stateLabel.dataset.state === state) return;
  stateLabel.dataset.state = state;
  stateLabel.textContent = TEXTS[state].title;
  advice.textContent = TEXTS[state].advice;
  code.hidden = state !== 'asking';
  pair.hidden = state !== 'unpaired';
  pageLinks.hidden = state !== 'paired' || !isWebLink(tab?.url);
  failure.hidden = true;
  code.textContent = (await readSettings()).pairing?.code ?? '';
}

async function pollConnectionState() {
  await showConnectionState();
  setTimeout(() => void pollConnectionState(), REFRESH_MS);
}

/** @param {unknown} error */
function showFailure(error) {
  failure.textContent = messageOf(error);
  failure.hidden = false;
}

/** The app's window takes the focus when it asks, which would close a popup and hide the code. */
async function startPairing() {
  if (await chrome.tabs.getCurrent()) {
    await askToPair();
    await showConnectionState();
  } else {
    await chrome.tabs.create({ url: new URL(PAIR_AT_ONCE, location.href).href });
    window.close();
  }
}

const settings = await readSettings();
capture.checked = settings.capture;
captureFrom.disabled = !settings.capture;
captureFrom.valueAsNumber = settings.captureFromBytes / MIB;
port.valueAsNumber = settings.port;

capture.addEventListener('change', () => {
  captureFrom.disabled = !capture.checked;
  saveSettings({ capture: capture.checked }).catch(showFailure);
});
// A popup closes without warning, so the size is saved as it is typed.
captureFrom.addEventListener('input', () => {
  const captureFromBytes = captureFrom.valueAsNumber * MIB;
  if (captureFrom.checkValidity()) saveSettings({ captureFromBytes }).catch(showFailure);
});
// The port is saved only when it is complete, as a partial number is another program's port.
port.addEventListener('change', () => {
  if (port.reportValidity()) saveSettings({ port: port.valueAsNumber }).catch(showFailure);
});
pair.addEventListener('click', () => void startPairing().catch(showFailure));
pageLinks.addEventListener('click', () => {
  if (tab) openLinkPicker(tab).then(() => window.close(), showFailure);
});
await pollConnectionState();
if (location.search === PAIR_AT_ONCE) {
  // A reload must not ask again.
  history.replaceState(null, '', location.pathname);
  await startPairing().catch(showFailure);
}
