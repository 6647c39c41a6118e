import { drawable } from '@metes/editor';
import { interiorPoint, vertexAt } from '@metes/geometry';
import { editingRefusal } from '@metes/model';
import { BREACH_NAMES, type Finding, isGeneral, stopsSave } from '@metes/tools';
import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { isPanelOpen, setPanelOpen } from '../../kit/extension.ts';
import { ruleSentence } from '../../kit/rule-sentence.ts';
import { Button } from '../../ui/button.tsx';
import { Icon } from '../../ui/icon.tsx';
import type { Mark } from '../../workspace/camera.ts';
import { CHECKS_PANEL, checkerOf, nameIn } from '../../workspace/checker.ts';
import { ERROR_COLOUR, WARNING_COLOUR } from '../../workspace/colours.ts';
import { groundState } from '../../workspace/ground.ts';
import { markOf } from '../../workspace/marks.ts';
import { useWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { checksState } from './checks-state.ts';

const MOST_LABELS = 20;

/** The breaches of the layers' own rules that unsaved edits make. */
function madeBreaches(workspace: Workspace): Finding[] {
  return checkerOf(workspace).findings.value.filter(({ cause, rule }) => cause && !isGeneral(rule));
}

function colourOf(finding: Finding): string {
  return stopsSave(finding) ? ERROR_COLOUR : WARNING_COLOUR;
}

/** What an edit breaks is painted at once, and all else that is known while the list is open. */
export function breachMarks(workspace: Workspace): Mark[] {
  const { project } = workspace.editor;
  const findings = isPanelOpen(workspace, CHECKS_PANEL) ? checkerOf(workspace).findings.value : madeBreaches(workspace);
  const opened = checksState(workspace).opened.value;
  return findings.flatMap((finding) => {
    const layer = project.visibleLayers.value.find(({ id }) => id === finding.layer);
    const dashed = finding.key !== opened && (!finding.cause || isGeneral(finding.rule));
    return markOf(workspace, layer, finding.shape, { colour: colourOf(finding), dashed });
  });
}

export function BreachLabels(): VNode | null {
  const workspace = useWorkspace();
  const { project } = workspace.editor;
  const anchored = useComputed(() =>
    madeBreaches(workspace)
      .slice(0, MOST_LABELS)
      .flatMap((finding) => {
        const layer = project.visibleLayers.value.find(({ id }) => id === finding.layer);
        const shape = layer && drawable(finding.shape, project.toMap(layer));
        const place = shape && (interiorPoint(shape) ?? vertexAt(shape, 0));
        return place ? { finding, place } : [];
      }),
  ).value;
  const view = anchored.length > 0 ? workspace.camera.view.value : null;
  if (!view) return null;
  return (
    <div class="breach-labels" aria-hidden="true">
      {anchored.map(({ finding, place }) => {
        const right = (place[0] - view.center[0]) / view.resolution;
        const down = (view.center[1] - place[1]) / view.resolution;
        const style = { translate: `${right + 12}px ${down - 26}px`, background: colourOf(finding) };
        return (
          <span key={finding.key} style={style}>
            {BREACH_NAMES[finding.rule.type][0]} {finding.amount}
          </span>
        );
      })}
    </div>
  );
}

/** The worst breach that unsaved edits make, with its likeliest fix. */
export function BreachBanner(): VNode | null {
  const workspace = useWorkspace();
  const { project, tasks } = workspace.editor;
  const checker = checkerOf(workspace);
  const made = useComputed(() => madeBreaches(workspace)).value;
  const [first] = made;
  const layer = first && project.layer(first.layer);
  // Doing the edits again comes first, as that mends what a fix would only cover up.
  if (!layer || groundState(workspace).open.value.length > 0) return null;
  const [fix] = editingRefusal(project.access.value, layer)
    ? []
    : checker.fixes(first, (each) => nameIn(workspace, each));
  return (
    <div class={`banner card row breach-banner ${stopsSave(first) ? 'stops-save' : ''}`} role="status">
      <Icon name={stopsSave(first) ? 'octagon-alert' : 'triangle-alert'} />
      <span data-tip={`${layer.name}: ${ruleSentence(first.rule, layer.id, project.layers.value)}`}>
        <b>
          {BREACH_NAMES[first.rule.type][0]} {first.amount}
        </b>{' '}
        {stopsSave(first) ? `in ${layer.name} stops the save.` : `in ${layer.name}.`}
      </span>
      {fix && (
        <Button onClick={() => tasks.run(() => checker.fix(first, 0, (each) => nameIn(workspace, each)))}>
          {fix.label}
        </Button>
      )}
      <Button kind="quiet" onClick={() => setPanelOpen(workspace, CHECKS_PANEL, true)}>
        {made.length > 1 ? `Show all ${made.length.toLocaleString('en')}` : 'More'}
      </Button>
    </div>
  );
}
