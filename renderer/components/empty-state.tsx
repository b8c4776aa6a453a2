import './empty-state.css';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

export function EmptyState(props: { icon: LucideIcon; title: string; children?: ReactNode }) {
  const { icon: Icon, title, children } = props;
  return (
    <div className="empty-state">
      <div className="empty-state-icon">
        <Icon aria-hidden />
      </div>
      <h2>{title}</h2>
      {children}
    </div>
  );
}
