import './vertex-editor.css';
import { type Outline, outlineOf } from '@metes/editor';
import { isDraftId } from '@metes/model';
import { activeVertexTool, type VertexTool } from '@metes/tools';
import type { VNode } from 'preact';
import { CommandButton } from '../../kit/command-controls.tsx';
import { isPanelOpen, setPanelOpen } from '../../kit/extension.ts';
import { IconButton } from '../../ui/button.tsx';
import { Section } from '../../ui/section.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import { VertexTable } from './vertex-table.tsx';

export const VERTEX_EDITOR = 'vertex-editor';

function Title({ tool, outline }: { tool: VertexTool; outline: Outline }): VNode {
  const { layer, feature } = outline;
  const locked = tool.scope.locked.value !== null;
  const nothing = tool.selection.groups.value.length === 0 ? 'Select a vertex first.' : null;
  return (
    <div class="row vertex-title">
      <span class="grow clip">
        {layer.name} {isDraftId(feature.id) ? '(new)' : feature.id} <span class="soft">in {layer.crs}</span>
      </span>
      <IconButton
        icon={locked ? 'lock' : 'lock-open'}
        label="Lock this feature"
        pressed={locked}
        small
        onClick={() => tool.scope.lock(locked ? null : outline)}
      />
      <IconButton
        icon="trash-2"
        label="Delete selected vertices"
        shortcut="Delete"
        blocked={nothing}
        small
        onClick={() => tool.stepBack()}
      />
    </div>
  );
}

/** Lists the locked feature or, with none, the first that has selected vertices. */
export function VertexEditor(): VNode | null {
  const workspace = useWorkspace();
  const { editor } = workspace;
  const tool = activeVertexTool(editor);
  if (!tool || !isPanelOpen(workspace, VERTEX_EDITOR)) return null;
  const [first] = tool.selection.groups.value;
  const outline =
    tool.scope.locked.value ??
    (first ? outlineOf(editor, first.layer, editor.features.of(first.layer.id).get(first.id)) : null);
  return (
    <Section
      title="Vertex editor"
      actions={<CommandButton command="vertex-range" small />}
      onClose={() => setPanelOpen(workspace, VERTEX_EDITOR, false)}
    >
      {outline ? (
        <>
          <Title tool={tool} outline={outline} />
          <VertexTable key={`${outline.layer.id}/${outline.feature.id}`} tool={tool} outline={outline} />
        </>
      ) : (
        <p class="soft">Right-click a feature to lock it and list its vertices, or select one of them.</p>
      )}
    </Section>
  );
}
