import { join } from 'node:path';
import { expect, test, type LinuxDesktop } from './linux-desktop.ts';
import { openSettingsPage } from './settings-pages.ts';
import { expectState, MIB, serveRandomFile, sha256Of, startSlowDownload } from './transfers.ts';
import { button, row } from './window-fixture.ts';

/** A mock of a system service with one property. Returns the function that changes it. */
async function mockService(desktop: LinuxDesktop, name: string, property: string, value: string) {
  const path = `/${name.replaceAll('.', '/')}`;
  desktop.start('/usr/bin/python3', '-m', 'dbusmock', '--system', name, path, name);
  await desktop.untilOnBus(name);
  const send = (method: string, to: string) =>
    desktop.run(
      'dbus-send',
      ...['--print-reply', `--dest=${name}`, path, `org.freedesktop.DBus.${method}`],
      ...[`string:${name}`, `string:${property}`, `variant:${to}`],
    );
  await send('Mock.AddProperty', value);
  return (to: string) => send('Properties.Set', to);
}

test('transfers wait on battery and on a metered connection, and say so', async ({
  desktop,
  folders,
  launchApp,
  startNginx,
}) => {
  // The test's own bus stands in for the system bus too.
  desktop.env.DBUS_SYSTEM_BUS_ADDRESS = String(desktop.env.DBUS_SESSION_BUS_ADDRESS);
  const setBattery = await mockService(
    desktop,
    'org.freedesktop.UPower',
    'OnBattery',
    'boolean:true',
  );
  const setMetered = await mockService(
    desktop,
    'org.freedesktop.NetworkManager',
    'Metered',
    'uint32:3',
  );
  const hash = await serveRandomFile(folders.served, 'film.bin', 32 * MIB);
  const nginx = await startNginx();
  const sluice = await launchApp({ env: desktop.env });
  const { window } = sluice;
  await startSlowDownload(sluice, `${nginx.url}/film.bin`, folders.downloads);

  await openSettingsPage(window, 'Limits');
  await window.getByText('Pause on battery power').click();
  await window.getByRole('switch', { name: 'Pause on a metered connection' }).press('Space');
  await window.getByRole('link', { name: /^All/ }).click();
  const film = row(window, 'film.bin');
  await expect(film).toContainText('Waiting for the computer to be plugged in');
  await setBattery('boolean:false');
  await expect(film).toContainText('Waiting for an unmetered connection');

  await button(film, 'Start now').click();
  await button(film, 'Pause').and(window.locator('[data-state=running] *')).click();
  await button(film, 'Resume').click();
  await expect(film).toContainText('Waiting for an unmetered connection');
  await sluice.call('settings.update', { speedLimit: 0 });
  await setMetered('uint32:4');
  await expectState(sluice, 'film.bin', 'done');
  expect(await sha256Of(join(folders.downloads, 'film.bin'))).toBe(hash);
});
