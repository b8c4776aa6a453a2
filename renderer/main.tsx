import '@fontsource-variable/inter/wght.css';
import './styles/tokens.css';
import './styles/base.css';
// First, so that the engine works on its answers while the rest of the code loads.
import { firstAnswers } from './first-answers.ts';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { messageOf } from '../shared/errors.ts';
import { App } from './shell/app.tsx';
import { StartFailure } from './shell/start-failure.tsx';

const container = document.getElementById('root');
if (!container) throw new Error('index.html has no root element.');
const root = createRoot(container);

firstAnswers.then(
  () => {
    root.render(
      <StrictMode>
        <App />
      </StrictMode>,
    );
  },
  (error: unknown) => root.render(<StartFailure message={messageOf(error)} />),
);
