import './nav-item.css';
import './sidebar-link.css';
import type { LucideIcon } from 'lucide-react';
import { Link } from 'react-aria-components';
import { navigate, useRoute } from '../state/route.ts';
import { format } from '../text/format.ts';
import type { Tone } from './tone.ts';

export function SidebarLink(props: {
  screen: string;
  view?: string;
  icon: LucideIcon;
  label: string;
  count?: number;
  /** Draws attention to the count. */
  tone?: Tone;
}) {
  const { screen, view = '', icon: Icon, label, count, tone } = props;
  const isCurrent = useRoute((route) => route.screen === screen && route.view === view);
  return (
    <Link
      className="nav-item sidebar-link"
      data-screen={screen}
      aria-current={isCurrent ? 'page' : undefined}
      onPress={() => navigate({ screen, view })}
    >
      <span className="sidebar-icon" title={label} aria-hidden>
        <Icon />
      </span>
      <span className="sidebar-label truncate wide-only">{label}</span>
      {!!count && (
        <span className="sidebar-count numeric wide-only" data-tone={tone}>
          {format.count(count)}
        </span>
      )}
    </Link>
  );
}

export function SidebarHeading({ children }: { children: string }) {
  return <h2 className="sidebar-heading wide-only">{children}</h2>;
}
