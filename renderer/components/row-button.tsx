import './button.css';
import type { LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';

interface RowButtonProps extends Omit<ComponentProps<'button'>, 'children' | 'className'> {
  icon: LucideIcon;
  label: string;
}

/** Looks like `IconButton`, but is a plain element: a list draws them by the hundred. */
export function RowButton({ icon: Icon, label, ...props }: RowButtonProps) {
  return (
    <button
      {...props}
      type="button"
      className="button button-quiet button-icon row-button"
      aria-label={label}
      title={label}
    >
      <Icon aria-hidden />
    </button>
  );
}
