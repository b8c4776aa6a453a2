import './progress-bar.css';
import type { Tone } from './tone.ts';

/** A `fraction` of null is work of unknown size. */
export function ProgressBar(props: { label: string; fraction: number | null; tone: Tone }) {
  const { label, fraction, tone } = props;
  return (
    <div
      className="progress"
      data-tone={tone}
      role="progressbar"
      aria-label={label}
      aria-valuenow={fraction === null ? undefined : Math.floor(fraction * 100)}
    >
      <div style={fraction === null ? undefined : { translate: `${(fraction - 1) * 100}%` }} />
    </div>
  );
}
