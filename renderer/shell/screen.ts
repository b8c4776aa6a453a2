import type { ComponentType } from 'react';

export interface Screen {
  /** The `screen` of its routes. */
  id: string;
  /** Its `SidebarLink`s. */
  Links: ComponentType;
  linksAt: 'top' | 'bottom';
  Content: ComponentType<{ view: string }>;
}
