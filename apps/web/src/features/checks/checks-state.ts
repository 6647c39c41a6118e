import { signal } from '@preact/signals';
import { perWorkspace } from '../../workspace/workspace.ts';

export const checksState = perWorkspace(() => ({
  /** The key of the finding whose fixes are shown. */
  opened: signal<string | null>(null),
  /** Why what other programs have written could not be checked. */
  unjudged: signal<readonly string[]>([]),
}));
