import { editingRefusal } from '@metes/model';
import { BREACH_NAMES, type Finding, isGeneral, stopsSave } from '@metes/tools';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { ruleSentence } from '../../kit/rule-sentence.ts';
import { Button } from '../../ui/button.tsx';
import { checkerOf } from '../../workspace/checker.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { checksState } from './checks-state.ts';
import { FindingRow } from './finding-row.tsx';

const FIRST_SHOWN = 10;

/** Findings of one rule, the worst first. Those that stop a save are a group of their own. */
export function groupKey(finding: Finding): string {
  return JSON.stringify([finding.layer, finding.rule.id, stopsSave(finding)]);
}

export function FindingGroup({ findings }: { findings: readonly Finding[] }): VNode | null {
  const workspace = useWorkspace();
  const { project, tasks } = workspace.editor;
  const { opened } = checksState(workspace);
  const [shown, setShown] = useState(FIRST_SHOWN);
  const [first] = findings;
  const layer = project.layer(first.layer);
  if (!layer) return null;
  const title = BREACH_NAMES[first.rule.type][1];
  const about = isGeneral(first.rule)
    ? layer.name
    : `${layer.name}: ${ruleSentence(first.rule, layer.id, project.layers.value)}`;
  const open = (key: string): void => {
    opened.value = key;
  };
  return (
    <section class="finding-group" aria-label={`${title} in ${layer.name}`}>
      <div class="row">
        <h3 class="grow">
          {title} <span class="soft figures">{findings.length.toLocaleString('en')}</span>
        </h3>
        {stopsSave(first) && <span class="badge error">Stops the save</span>}
        {findings.length > 1 && !editingRefusal(project.access.value, layer) && (
          <Button
            kind="quiet"
            data-tip="Takes the first fix of each, as one step that Undo takes back"
            onClick={() => tasks.run(() => checkerOf(workspace).fixAll(findings))}
          >
            Fix all
          </Button>
        )}
      </div>
      <small class="soft">{about}</small>
      <ul class="findings" aria-label="Problems">
        {findings.slice(0, shown).map((each) => (
          <FindingRow key={each.key} finding={each} open={each.key === opened.value} onOpen={() => open(each.key)} />
        ))}
      </ul>
      {findings.length > shown && (
        <Button kind="quiet" onClick={() => setShown(shown * 5)}>
          Show more ({(findings.length - shown).toLocaleString('en')} left)
        </Button>
      )}
    </section>
  );
}
