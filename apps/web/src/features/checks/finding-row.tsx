import { editingRefusal } from '@metes/model';
import { featuresOf } from '@metes/rules/breach';
import { BREACH_NAMES, type Finding, stopsSave } from '@metes/tools';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Button } from '../../ui/button.tsx';
import { Icon } from '../../ui/icon.tsx';
import { listed } from '../../ui/words.ts';
import { checkerOf, nameIn, zoomToBreach } from '../../workspace/checker.ts';
import { groundState } from '../../workspace/ground.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

const MOST_NAMED = 3;
const REVIEW_FIRST = 'The ground under your edits has changed. Review that first, which may mend this.';

interface FindingRowProps {
  readonly finding: Finding;
  readonly open: boolean;
  onOpen(): void;
}

export function FindingRow({ finding, open, onOpen }: FindingRowProps): VNode | null {
  const workspace = useWorkspace();
  const { project, tasks } = workspace.editor;
  const layer = project.layer(finding.layer);
  const checker = checkerOf(workspace);
  const row = useRef<HTMLLIElement>(null);
  useLayoutEffect(() => void (open && row.current?.scrollIntoView({ block: 'nearest' })), [open]);
  if (!layer) return null;
  const features = featuresOf(finding);
  const names = features.slice(0, MOST_NAMED).map((each) => nameIn(workspace, each));
  const more = features.length > MOST_NAMED ? [`${features.length - MOST_NAMED} more`] : [];
  const isStale = finding.cause && groundState(workspace).open.value.length > 0;
  const refusal = editingRefusal(project.access.value, layer) ?? (isStale ? { reason: REVIEW_FIRST } : null);
  const fixes = open && !refusal ? checker.fixes(finding, (each) => nameIn(workspace, each)) : [];
  const show = (): void => {
    onOpen();
    zoomToBreach(workspace, finding);
  };
  return (
    <li ref={row} class={stopsSave(finding) ? 'stops-save' : ''}>
      <button type="button" class="menu-item row" aria-expanded={open} onClick={show}>
        <Icon name={stopsSave(finding) ? 'octagon-alert' : 'triangle-alert'} size={15} />
        <span class="grow">
          <b>{BREACH_NAMES[finding.rule.type][0]}</b> {finding.amount}
          <br />
          <small class="soft">
            {layer.name}: {listed([...names, ...more])}
          </small>
        </span>
      </button>
      {open && (
        <div class="fixes stack">
          {refusal && <small class="soft">{refusal.reason}</small>}
          {!refusal && fixes.length === 0 && <small class="soft">Only you can tell which features are to stay.</small>}
          {fixes.map(({ label }, at) => (
            <Button
              key={at}
              kind={at === 0 ? 'primary' : undefined}
              onClick={() => tasks.run(() => checker.fix(finding, at, (each) => nameIn(workspace, each)))}
            >
              {label}
            </Button>
          ))}
        </div>
      )}
    </li>
  );
}
