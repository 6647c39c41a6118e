import { counted, groupBy, type Layer } from '@metes/model';
import { checkOptions, isGeneral, MOST_FINDINGS, stopsSave } from '@metes/tools';
import type { VNode } from 'preact';
import { OptionInput } from '../../kit/tool-options.tsx';
import { Button } from '../../ui/button.tsx';
import { Note } from '../../ui/states.tsx';
import { checkerOf } from '../../workspace/checker.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { checksState } from './checks-state.ts';
import { FindingGroup, groupKey } from './finding-group.tsx';

function ScanNote({ layer }: { layer: Layer }): VNode | null {
  const { scans, findings } = checkerOf(useWorkspace());
  const state = scans.value.get(layer.id);
  const count = findings.value.filter((each) => each.layer === layer.id).length;
  if (state === 'outdated')
    return <Note tone="info">Too much has changed to follow as you work. Check the layer.</Note>;
  if (state === 'stopped') {
    const why = findings.value.length >= MOST_FINDINGS ? `at ${counted(MOST_FINDINGS, 'problem')}` : 'before its end';
    return <Note tone="warning">The check stopped {why}, so there may be more.</Note>;
  }
  if (state === 'complete' && count === 0) return <Note tone="success">No problems in {layer.name}.</Note>;
  return state || findings.value.length > 0 ? null : (
    <p class="soft">No problems so far. Check the layer to look at all its features.</p>
  );
}

export function ChecksBody(): VNode {
  const workspace = useWorkspace();
  const { editor } = workspace;
  const checker = checkerOf(workspace);
  const layer = editor.project.activeLayer.value;
  const findings = checker.findings.value;
  const notes = [...checksState(workspace).unjudged.value];
  for (const [id, reason] of checker.unchecked.value)
    notes.push(`The rules of ${editor.project.layer(id)?.name} will be checked when you save. ${reason}`);
  const exception = editor.commands.get('save-with-exception');
  return (
    <>
      {layer?.crs ? (
        <>
          <div class="row">
            <Button
              icon="scan-search"
              busy={checker.scans.value.get(layer.id) === 'running'}
              onClick={() => editor.commands.run('check-layer')}
            >
              Check layer
            </Button>
            <span class="grow soft clip">{findings.length > 0 && counted(findings.length, 'problem')}</span>
            {findings.some((each) => !each.cause || isGeneral(each.rule)) && (
              <Button
                kind="quiet"
                onClick={() => new Set(findings.map((each) => each.layer)).forEach((id) => void checker.clear(id))}
              >
                Clear
              </Button>
            )}
          </div>
          <details class="check-options">
            <summary>What to look for in {layer.name}</summary>
            <div class="stack">
              {checkOptions(editor, layer).map((option) => (
                <OptionInput key={option.id} option={option} />
              ))}
            </div>
          </details>
          <ScanNote layer={layer} />
        </>
      ) : (
        <p class="soft">Choose a layer with geometry to check it.</p>
      )}
      {notes.map((note) => (
        <Note key={note} tone="warning">
          {note}
        </Note>
      ))}
      {[...groupBy(findings, groupKey)].map(([key, own]) => (
        <FindingGroup key={key} findings={own} />
      ))}
      {findings.some(stopsSave) && !editor.commands.state(exception).blocked && (
        <Button icon={exception.icon} onClick={() => editor.commands.run(exception)}>
          Save with an exception…
        </Button>
      )}
    </>
  );
}
