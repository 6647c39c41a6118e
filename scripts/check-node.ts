// The build's own libraries fail on an older Node before any of its code runs, so this comes first.
import { nodeRefusal } from '../apps/server/src/cli/node-version.ts';

const refusal = nodeRefusal(process.versions.node);
if (refusal) {
  console.error(refusal);
  process.exit(1);
}
