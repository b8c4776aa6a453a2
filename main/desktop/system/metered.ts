import { runProgram } from '../../base/child-process.ts';
import { systemProperty } from './dbus.ts';

/** NetworkManager's "yes" and "guessed yes", as for a phone's hotspot. */
const NM_METERED = ['1', '3'];
const POWERSHELL_TIMEOUT_MS = 20_000;
const PRINT_CONNECTION_COST = [
  '$network = [Windows.Networking.Connectivity.NetworkInformation,Windows.Networking.Connectivity,ContentType=WindowsRuntime]',
  '$connection = $network::GetInternetConnectionProfile()',
  'if ($connection) { $connection.GetConnectionCost() | Format-List NetworkCostType,Roaming,OverDataLimit }',
].join('; ');

/** `Fixed` is a data allowance, and `Variable` a price per byte. */
export function isMeteredCost(printed: string): boolean {
  return /^(NetworkCostType\s*: (Fixed|Variable)|(Roaming|OverDataLimit)\s*: True)/m.test(printed);
}

/** False where the system does not say. */
export async function isConnectionMetered(): Promise<boolean> {
  if (process.platform === 'linux') {
    const metered = await systemProperty('org.freedesktop.NetworkManager', 'Metered');
    return NM_METERED.includes(metered ?? '');
  }
  if (process.platform !== 'win32') return false;
  const args = ['-NoProfile', '-NonInteractive', '-Command', PRINT_CONNECTION_COST];
  return runProgram('powershell.exe', args, { timeout: POWERSHELL_TIMEOUT_MS }).then(
    ({ stdout }) => isMeteredCost(stdout),
    () => false,
  );
}
