import type { EditProblem } from '@metes/api/commits';
import type { Stores } from '@metes/editor';
import { counted, editingRefusal } from '@metes/model';
import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { ChangeList, type Difference } from '../../kit/change-list.tsx';
import { CommandButton } from '../../kit/command-controls.tsx';
import { setPanelOpen } from '../../kit/extension.ts';
import { Panel } from '../../kit/panel.tsx';
import { Button } from '../../ui/button.tsx';
import { Labelled, TextInput } from '../../ui/inputs.tsx';
import { Empty, Note } from '../../ui/states.tsx';
import { notifyFailure } from '../../ui/toasts.tsx';
import { featureName } from '../../workspace/feature-name.ts';
import { savedState } from '../../workspace/saved-state.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { showFeature } from '../../workspace/zoom.ts';
import { OriginalEdits } from './kept-edits.tsx';
import { REVIEW_PANEL, saveLayers, saveState } from './save.ts';

const MOST_PROBLEMS = 20;

function unsavedDifferences(editor: Stores<'features'>): Difference[] {
  const { features } = editor;
  return features
    .session()
    .drafts()
    .map((draft) => ({
      layer: draft.layer,
      id: draft.id,
      before: savedState(editor, draft) ?? null,
      after: features.get(draft) ?? null,
    }));
}

function Problem({ problem: { layer, id, detail } }: { problem: EditProblem }): VNode {
  const workspace = useWorkspace();
  const { project, features } = workspace.editor;
  if (layer === undefined || id === undefined) return <Note>{detail}</Note>;
  return (
    <Note>
      <button type="button" onClick={() => showFeature(workspace, layer, id).catch(notifyFailure)}>
        <u>
          {project.layer(layer)?.name}: {featureName(project.layer(layer), features.get({ layer, id }) ?? { id })}
        </u>
      </button>
      <p>{detail}</p>
    </Note>
  );
}

function Review(): VNode {
  const workspace = useWorkspace();
  const { project, features } = workspace.editor;
  const { message, step, problems } = saveState(workspace);
  const differences = useComputed(() => unsavedDifferences(workspace.editor)).value;
  const edits = features.session().edits();
  if (edits.length === 0) return <Empty icon="circle-check">There are no unsaved edits.</Empty>;

  const touched = project.layers.value.filter(({ id }) =>
    edits.some(({ changes }) => changes.some(({ layer }) => layer === id)),
  );
  const refusals = touched.flatMap((layer) => editingRefusal(project.access.value, layer)?.reason ?? []);
  const open = touched.filter((layer) => !editingRefusal(project.access.value, layer)).map(({ id }) => id);
  const save = async (event: Event): Promise<void> => {
    event.preventDefault();
    if ((await saveLayers(workspace, open)) && refusals.length === 0) setPanelOpen(workspace, REVIEW_PANEL, false);
  };
  const type = (text: string): void => {
    message.value = text;
  };
  return (
    <>
      {problems.value.slice(0, MOST_PROBLEMS).map((problem, at) => (
        <Problem key={at} problem={problem} />
      ))}
      <Note tone="warning">
        {refusals.length > 0 &&
          `${[...new Set(refusals)].join(' ')} These edits are kept and can be exported, but not saved.`}
      </Note>
      <ChangeList differences={differences} />
      <OriginalEdits />
      <form class="stack" onSubmit={save}>
        <Labelled label="Commit message">
          <TextInput placeholder="Why, for the history" value={message.value} onValue={type} />
        </Labelled>
        <Button type="submit" kind="primary" icon="save" busy={step.value !== 'idle'} disabled={open.length === 0}>
          Save {counted(edits.length, 'edit')}
        </Button>
      </form>
    </>
  );
}

export function ReviewPanel(): VNode {
  return (
    <Panel id={REVIEW_PANEL} title="Review changes" actions={<CommandButton command="export-edits" small />}>
      <Review />
    </Panel>
  );
}
