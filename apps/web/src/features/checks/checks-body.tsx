import { counted, type Layer } from '@metes/model';
import { checkOptions, MOST_FINDINGS } from '@metes/tools';
import { untracked, useSignal, useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { OptionInput } from '../../kit/tool-options.tsx';
import { Button } from '../../ui/button.tsx';
import { Note } from '../../ui/states.tsx';
import { markOf } from '../../workspace/marks.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { checkerOf } from './checks-state.ts';
import { FINDING_COLOUR, FindingRow } from './finding-row.tsx';

const PAGE_SIZE = 50;

function ScanNote({ layer }: { layer: Layer }): VNode | null {
  const { scans, findings } = checkerOf(useWorkspace());
  const state = scans.value.get(layer.id);
  const count = findings.value.filter((each) => each.layer === layer.id).length;
  if (state === 'outdated')
    return <Note tone="info">That edit was too large to check as you work. Check the layer.</Note>;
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
  const { editor, camera } = workspace;
  const checker = checkerOf(workspace);
  const layer = editor.project.activeLayer.value;
  const findings = checker.findings.value;
  const opened = useSignal<string | null>(null);
  const shown = useSignal(PAGE_SIZE);
  useSignalEffect(() => {
    const marks = checker.findings.value.flatMap(({ key, layer: id, shape }) =>
      markOf(
        workspace,
        editor.project.visibleLayers.value.find((each) => each.id === id),
        shape,
        { colour: FINDING_COLOUR, dashed: key !== opened.value },
      ),
    );
    return untracked(() => camera.mark(marks));
  });
  const open = (key: string): void => {
    opened.value = key;
  };
  const showMore = (): void => {
    shown.value += PAGE_SIZE;
  };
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
            {findings.length > 0 && (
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
      <ul class="findings" aria-label="Problems">
        {findings.slice(0, shown.value).map((each) => (
          <FindingRow key={each.key} finding={each} open={each.key === opened.value} onOpen={() => open(each.key)} />
        ))}
      </ul>
      {findings.length > shown.value && <Button onClick={showMore}>Show more</Button>}
    </>
  );
}
