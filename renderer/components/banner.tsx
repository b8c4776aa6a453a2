import './banner.css';
import { CircleAlert, Info, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { t } from '../text/translate.ts';
import { IconButton } from './button.tsx';
import type { Tone } from './tone.ts';

export function Banner(props: {
  tone: Tone;
  action?: ReactNode;
  onDismiss?: () => void;
  /** Its text may have to scroll, so the keyboard can reach it. */
  isFocusable?: boolean;
  children: ReactNode;
}) {
  const isUrgent = props.tone === 'danger' || props.tone === 'warning';
  return (
    <div className="banner" data-tone={props.tone} role={isUrgent ? 'alert' : 'status'}>
      {isUrgent ? <CircleAlert aria-hidden /> : <Info aria-hidden />}
      <div className="banner-text selectable" tabIndex={props.isFocusable ? 0 : undefined}>
        {props.children}
      </div>
      {props.action}
      {props.onDismiss && (
        <IconButton icon={X} label={t('controls.dismiss')} onPress={props.onDismiss} />
      )}
    </div>
  );
}
