import type { CommitDetail } from '@metes/api/commits';
import type { VNode } from 'preact';
import { ruleSentence } from '../../kit/rule-sentence.ts';
import { Note } from '../../ui/states.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';

const MOST_LISTED = 10;

/** The exceptions that a commit was granted, and the breaches that it made. */
export function CommitRules({
  detail: { author, exceptions = [], breaches = [] },
}: {
  detail: CommitDetail;
}): VNode | null {
  const { project } = useWorkspace().editor;
  if (exceptions.length + breaches.length === 0) return null;
  const ruleOf = (id: string, name: string): string => {
    const layer = project.layer(id);
    const rule = layer?.rules?.find((each) => each.id === name);
    return `${layer?.name ?? id}: ${rule ? ruleSentence(rule, id, project.layers.value) : `${name}.`}`;
  };
  return (
    <Note tone="warning">
      {exceptions.map(({ layer, rule, reason }) => (
        <p key={`${layer}/${rule}`}>
          {author} granted an exception from “{ruleOf(layer, rule)}” Reason: {reason}
        </p>
      ))}
      {exceptions.length === 0 && <p>Another program wrote it, so the rules could not refuse it.</p>}
      {breaches.slice(0, MOST_LISTED).map(({ key, detail }) => (
        <p key={key}>{detail}</p>
      ))}
      {breaches.length > MOST_LISTED && <p>And {breaches.length - MOST_LISTED} more.</p>}
    </Note>
  );
}
