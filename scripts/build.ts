// Usage: npm run build [-- PART...]
import { build } from 'vite';
import { BUNDLES } from './bundles.ts';

const parts = Object.keys(BUNDLES);
const asked = process.argv.slice(2);
if (!asked.every((part) => parts.includes(part))) {
  console.error(`The parts are: ${parts.join(', ')}.`);
  process.exit(2);
}

await Promise.all(
  Object.entries(BUNDLES)
    .filter(([part]) => asked.length === 0 || asked.includes(part))
    .map(([, config]) => build(config())),
);
