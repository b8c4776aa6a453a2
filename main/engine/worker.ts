import { operations } from './worker-operations.ts';
import { serveOperations } from './core/workers/serve.ts';

serveOperations(operations);
