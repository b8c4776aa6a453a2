import { callUnchecked } from '../support/app.ts';
import { CLIENT, demandCertificate, issue, packPkcs12 } from '../support/certificates.ts';
import { button, expect, row, test } from './window-fixture.ts';

test('the add dialog takes a client certificate, and headers from a browser', async ({
  ui,
  folders,
  startNginx,
}) => {
  const { window } = ui;
  const dir = folders.served;
  const ca = issue(dir, 'ca');
  const certFile = packPkcs12(dir, issue(dir, 'ada', ca, ...CLIENT), ca, 'hush');
  const nginx = await startNginx({ tls: true, server: demandCertificate(ca) });
  await callUnchecked(window, 'settings.update', { caFile: nginx.caFile });
  await ui.serve('a.bin');
  await window.getByRole('button', { name: 'Add download' }).click();
  await window.getByLabel('Links').fill(`${nginx.url}/a.bin`);
  await button(window, 'Login, headers and proxy').click();
  await window.getByRole('textbox', { name: 'Headers' }).fill(':path: /a\nIf-None-Match: *');
  await window.getByRole('textbox', { name: 'Client certificate' }).fill(certFile);
  await window.getByLabel('Passphrase').fill('hush');
  await window.keyboard.press('Enter');
  await expect(row(window, 'a.bin')).toContainText('Done');
});
