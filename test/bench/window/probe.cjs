// The entry of a measured app. It runs what the parent process sends, then starts the real app.
// Playwright would do the same, but it slows the start and keeps a hidden page "visible".
const { app } = require('electron');

const shown = new Promise((resolve) => {
  app.once('browser-window-created', (_event, window) => {
    window.once('show', () => resolve({ window, shownAt: Date.now() }));
  });
});

process.on('message', async ({ id, source, argument }) => {
  try {
    const tools = { app, require, ...(await shown) };
    process.send({ id, value: await (0, eval)(source)(tools, argument) });
  } catch (error) {
    process.send({ id, failure: String(error?.stack ?? error) });
  }
});

const { MEASURED_APP: folder } = process.env;
app.setAppPath(folder);
require(`${folder}/${require(`${folder}/package.json`).main}`);
