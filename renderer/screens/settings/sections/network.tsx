import { LoginsSection } from '../network/logins-section.tsx';
import { ProxySection } from '../network/proxy-section.tsx';
import { ServersSection } from '../network/servers-section.tsx';

export function NetworkSection() {
  return (
    <>
      <ProxySection />
      <ServersSection />
      <LoginsSection />
    </>
  );
}
