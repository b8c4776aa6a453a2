import './disclosure.css';
import { ChevronRight } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { Disclosure as AriaDisclosure, Button, DisclosurePanel } from 'react-aria-components';

export function Disclosure({ title, children }: { title: string; children: ReactNode }) {
  const box = useRef<HTMLDivElement>(null);
  function reveal(isExpanded: boolean) {
    // In a small window, what unfolds would lie out of sight.
    if (isExpanded) requestAnimationFrame(() => box.current?.scrollIntoView({ block: 'nearest' }));
  }
  return (
    <AriaDisclosure ref={box} className="disclosure" onExpandedChange={reveal}>
      <Button slot="trigger" className="disclosure-trigger">
        <ChevronRight aria-hidden />
        {title}
      </Button>
      <DisclosurePanel>
        <div className="disclosure-content">{children}</div>
      </DisclosurePanel>
    </AriaDisclosure>
  );
}
