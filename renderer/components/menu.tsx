import './menu.css';
import { Check, ChevronRight, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  Menu as AriaMenu,
  MenuItem as AriaMenuItem,
  MenuSection,
  MenuTrigger,
  Popover,
  Separator,
  SubmenuTrigger,
  type PopoverProps,
} from 'react-aria-components';

export { MenuTrigger };

/** Goes after the button inside a `MenuTrigger`. */
export function Menu(props: { placement?: PopoverProps['placement']; children: ReactNode }) {
  return (
    <Popover className="popover" placement={props.placement ?? 'bottom end'} offset={4}>
      <AriaMenu className="menu">{props.children}</AriaMenu>
    </Popover>
  );
}

/** A menu without a button of its own, open for as long as it is rendered. */
export function ContextMenu(props: {
  label: string;
  anchor: Element;
  /** From the anchor's bottom left corner. */
  shift?: { x: number; y: number };
  onClose: () => void;
  children: ReactNode;
}) {
  const { label, anchor, shift, onClose, children } = props;
  return (
    <MenuTrigger isOpen onOpenChange={onClose}>
      <Popover
        className="popover"
        triggerRef={{ current: anchor }}
        placement={shift ? 'bottom start' : 'bottom end'}
        offset={shift?.y ?? 4}
        crossOffset={shift?.x}
        aria-label={label}
      >
        <AriaMenu className="menu" aria-label={label} aria-labelledby="" autoFocus="first">
          {children}
        </AriaMenu>
      </Popover>
    </MenuTrigger>
  );
}

export function MenuItem(props: {
  label: string;
  icon?: LucideIcon;
  shortcut?: string;
  isDisabled?: boolean;
  onAction?: () => void;
}) {
  const { label, icon: Icon, shortcut, ...item } = props;
  return (
    <AriaMenuItem {...item} className="menu-item" textValue={label}>
      {({ hasSubmenu }) => (
        <>
          {Icon && <Icon aria-hidden />}
          <span className="truncate">{label}</span>
          {shortcut && <kbd aria-hidden>{shortcut}</kbd>}
          {hasSubmenu && <ChevronRight aria-hidden />}
        </>
      )}
    </AriaMenuItem>
  );
}

export function Submenu(props: { label: string; icon?: LucideIcon; children: ReactNode }) {
  return (
    <SubmenuTrigger>
      <MenuItem label={props.label} icon={props.icon} />
      <Popover className="popover" offset={2} crossOffset={-4}>
        <AriaMenu className="menu">{props.children}</AriaMenu>
      </Popover>
    </SubmenuTrigger>
  );
}

/** One of several values, with a tick beside the current one. */
export function MenuChoices<Value extends string | number>(props: {
  options: readonly Value[];
  value: Value | undefined;
  nameOf: (option: Value) => string;
  onChange: (option: Value) => void;
}) {
  const { options, value, nameOf, onChange } = props;
  return (
    <MenuSection selectionMode="single" selectedKeys={value === undefined ? [] : [String(value)]}>
      {options.map((option) => (
        <AriaMenuItem
          key={option}
          id={String(option)}
          className="menu-item"
          textValue={nameOf(option)}
          onAction={() => onChange(option)}
        >
          <span className="truncate">{nameOf(option)}</span>
          {option === value && <Check aria-hidden />}
        </AriaMenuItem>
      ))}
    </MenuSection>
  );
}

export function MenuSeparator() {
  return <Separator className="menu-separator" />;
}
