import { nodeRefusal } from './node-version.ts';

const refusal = nodeRefusal(process.versions.node);
if (refusal) {
  console.error(refusal);
  process.exit(1);
}
// Only now, as an older Node fails while it loads the libraries.
await import('./commands.ts');
