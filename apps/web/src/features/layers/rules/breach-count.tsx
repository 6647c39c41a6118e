import { counted, type Layer, type Rule } from '@metes/model';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { fetchCheckPage } from '../../../client/findings.ts';
import { messageOf } from '../../../ui/use-async.ts';
import { useWorkspace } from '../../../workspace/workspace.ts';

/** Lets the admin finish typing a tolerance. */
const WAIT_MS = 300;

interface Count {
  readonly found: number;
  readonly checked: number;
  readonly isComplete?: boolean;
  readonly problem?: string;
}

function describe({ found, checked, isComplete, problem }: Count): string {
  if (problem) return `Not checked. ${problem}`;
  const breaches = `${found.toLocaleString('en')} ${found === 1 ? 'breach' : 'breaches'}`;
  if (!isComplete) return checked > 0 ? `Checking… ${breaches} in ${counted(checked, 'feature')} so far.` : 'Checking…';
  return found === 0 ? 'The saved features keep it.' : `${breaches} now. Only new or larger ones count against a save.`;
}

/** Counts for as long as it is shown. */
export function BreachCount({ layer, rule }: { layer: Layer; rule: Rule }): VNode {
  const { id: project } = useWorkspace();
  const [count, setCount] = useState<Count>({ found: 0, checked: 0 });
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const run = async (): Promise<void> => {
      let found = 0;
      let checked = 0;
      let cursor: string | undefined;
      do {
        const page = await fetchCheckPage(project, layer.id, [rule], cursor, signal);
        found += page.breaches.length;
        checked += page.checked;
        cursor = page.next;
        setCount({ found, checked, isComplete: cursor === undefined });
      } while (cursor !== undefined);
    };
    const fail = (error: unknown): void =>
      void (signal.aborted || setCount({ found: 0, checked: 0, problem: messageOf(error) }));
    setCount({ found: 0, checked: 0 });
    const timer = setTimeout(() => run().catch(fail), WAIT_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [JSON.stringify({ ...rule, id: undefined, severity: undefined })]);
  return (
    <small class={count.found > 0 || count.problem ? 'has-breaches' : 'soft'} role="status">
      {describe(count)}
    </small>
  );
}
