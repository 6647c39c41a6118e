// Runs a TypeScript file in a worker thread or a process, which Vitest's compiler does not reach.
import { register } from 'tsx/esm/api';

register();
await import(process.argv[2]);
