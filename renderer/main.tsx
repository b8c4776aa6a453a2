import '@fontsource-variable/inter/wght.css';
import './styles/tokens.css';
import './styles/base.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { messageOf } from '../shared/errors.ts';
import { App } from './shell/app.tsx';
import { StartFailure } from './shell/start-failure.tsx';
import { followSettings } from './state/settings.ts';
import { followSpeeds } from './state/speed-history.ts';
import { followSummary } from './state/summary.ts';

const container = document.getElementById('root');
if (!container) throw new Error('index.html has no root element.');
const root = createRoot(container);

followSpeeds();
// The first paint waits for the real state, so a reload never flashes an empty queue.
Promise.all([followSettings(), followSummary()]).then(
  () => {
    root.render(
      <StrictMode>
        <App />
      </StrictMode>,
    );
  },
  (error: unknown) => root.render(<StartFailure message={messageOf(error)} />),
);
