import { BlockList, isIP } from 'node:net';
import { addressOf } from './url.ts';

/**
 * Whether a list in the form of `NO_PROXY` names the link's host. An entry is `*`, a domain with
 * all below it, an address or a CIDR range, and may end in a port.
 */
export function bypassesProxy(url: URL, list = ''): boolean {
  if (list === '') return false;
  const { host, port } = addressOf(url);
  return list
    .toLowerCase()
    .split(/[\s,;]+/)
    .some((entry) => {
      const [, name = entry, ownPort] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
      if (ownPort !== undefined && Number(ownPort) !== port) return false;
      if (name === '*') return true;
      return isIP(host) ? holdsAddress(name.replace(/[[\]]/g, ''), host) : holdsName(name, host);
    });
}

function holdsName(entry: string, host: string): boolean {
  const domain = entry.replace(/^\*?\.|\.$/g, '');
  return domain !== '' && `.${host.replace(/\.$/, '')}`.endsWith(`.${domain}`);
}

function holdsAddress(entry: string, address: string): boolean {
  const [family, maxBits] =
    isIP(address) === 6 ? (['ipv6', 128] as const) : (['ipv4', 32] as const);
  const [, network = '', bits = maxBits] = /^([^/]+)(?:\/(\d+))?$/.exec(entry) ?? [];
  if (isIP(network) !== isIP(address) || Number(bits) > maxBits) return false;
  const range = new BlockList();
  range.addSubnet(network, Number(bits), family);
  return range.check(address, family);
}
