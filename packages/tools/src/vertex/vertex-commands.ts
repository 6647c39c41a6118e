import type { Stores } from '@metes/editor';
import { type Command, toolCommand } from '@metes/editor';
import { cannotEdit, cannotReshape, hasGeometry } from '../requirements.ts';
import { VertexTool } from './vertex-tool.ts';

export function activeVertexTool({ tools }: Stores<'tools'>): VertexTool | null {
  return tools.tool.value instanceof VertexTool ? tools.tool.value : null;
}

export const VERTEX_COMMANDS: readonly Command[] = [
  toolCommand({
    id: 'vertex-tool',
    name: 'Vertex tool (current layer)',
    keywords: 'node',
    icon: 'vector-square',
    keys: ['V'],
    group: 'vertex',
    relevant: hasGeometry,
    blocked: cannotReshape,
    start: (editor) => new VertexTool(editor, false),
  }),
  toolCommand({
    id: 'vertex-tool-all',
    name: 'Vertex tool (all layers)',
    keywords: 'node',
    icon: 'spline-pointer',
    keys: ['Shift+V'],
    group: 'vertex',
    blocked: (editor) =>
      editor.project.editingLayers.value.some(({ crs }) => crs)
        ? null
        : (cannotEdit(editor) ?? 'Toggle editing on a layer with geometry first.'),
    start: (editor) => new VertexTool(editor, true),
  }),
  {
    id: 'vertex-range',
    name: 'Select a range of vertices',
    keywords: 'batch vertex selection mode',
    icon: 'git-commit-horizontal',
    keys: ['Shift+R'],
    blocked: (editor) => (activeVertexTool(editor) ? null : 'Choose the vertex tool first (V).'),
    active: (editor) => activeVertexTool(editor)?.range.on.value ?? false,
    run: (editor) => activeVertexTool(editor)?.toggleRange(),
  },
];
