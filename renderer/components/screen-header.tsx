import './screen-header.css';
import type { ReactNode } from 'react';

export function ScreenHeader(props: { title: string; subtitle?: string; children?: ReactNode }) {
  return (
    <header className="screen-header">
      <h1 className="truncate">{props.title}</h1>
      <span className="screen-subtitle truncate muted numeric">{props.subtitle}</span>
      {props.children}
    </header>
  );
}
