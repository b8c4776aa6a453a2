import { operations } from './operations.ts';
import { serveOperations } from './serve.ts';

serveOperations(operations);
