import type { CommitPreview, Conflict, EditProblem } from '@metes/api/commits';
import type { Layer, Properties, Value } from '@metes/model';
import { counted } from '@metes/model';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { readGeometry } from '../../client/features.ts';
import { problemMarks } from '../../overwriting/breach-dialog.tsx';
import { authorsOf, Stakes, valueText } from '../../overwriting/stakes.tsx';
import type { Close } from '../../ui/dialog.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Note } from '../../ui/states.tsx';
import { listed } from '../../ui/words.ts';
import type { Mark } from '../../workspace/camera.ts';
import { AFTER_COLOUR, BEFORE_COLOUR } from '../../workspace/colours.ts';
import { markOf } from '../../workspace/marks.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

export interface RewriteQuestion {
  readonly title: string;
  readonly action: string;
  readonly preview: CommitPreview;
  /** The features that it would put one on top of another, and the rules that it would break. */
  readonly obstacles: readonly EditProblem[];
  /** The user has agreed to an earlier preview, and more has been saved since. */
  readonly isRepeat: boolean;
}

function cellsOf(layer: Layer | undefined, conflict: Conflict): string[] {
  const { kind, field, theirs, mine, cause, commit } = conflict;
  const by = commit === null ? '' : `${authorsOf([conflict])}, commit ${commit}`;
  if (cause) return ['Refers to a feature that goes', by, 'Deleted or unlinked'];
  if (kind === 'deleted') return ['Deleted', by, 'Brought back'];
  if (kind === 'geometry') return mine === null ? ['There', by, 'Deleted'] : ['As on the map', by, 'Reshaped'];
  return [valueText(layer, field, theirs), by, valueText(layer, field, mine)];
}

/** What a feature that is brought back will hold. */
function returning({ kind, mine }: Conflict): { geometry?: Value; properties?: Properties } {
  return kind === 'deleted' ? (mine as Properties) : {};
}

function mapsOf(workspace: Workspace, conflicts: readonly Conflict[]): Record<string, Mark[]> {
  const marks = (colour: string, shapeOf: (conflict: Conflict) => unknown): Mark[] =>
    conflicts.flatMap((conflict) =>
      conflict.kind === 'attribute'
        ? []
        : markOf(workspace, workspace.editor.project.layer(conflict.layer), readGeometry(shapeOf(conflict)), {
            colour,
          }),
    );
  const now = marks(BEFORE_COLOUR, ({ theirs }) => theirs);
  const after = marks(AFTER_COLOUR, (conflict) => returning(conflict).geometry ?? conflict.mine);
  return { Now: now, Afterwards: [...now.map((mark) => ({ ...mark, dashed: true })), ...after] };
}

function describeCounts(workspace: Workspace, { layer, counts }: CommitPreview['layers'][number]): string {
  const verbs = [
    ['brings back', counts.insert],
    ['changes', counts.update],
    ['deletes', counts.delete],
  ] as const;
  const parts = verbs.flatMap(([verb, count]) => (count > 0 ? `${verb} ${counted(count, 'feature')}` : []));
  return `In ${workspace.editor.project.layer(layer)?.name ?? layer}, this ${listed(parts)}.`;
}

/** What a revert or a restore would do, before it does it. */
export function RewriteDialog({
  title,
  action,
  preview,
  obstacles,
  isRepeat,
  close,
}: RewriteQuestion & { close: Close<true> }): VNode {
  const workspace = useWorkspace();
  const { project } = workspace.editor;
  const { layers, authors, replaced, count } = preview;
  const maps = useMemo(() => {
    const marks = problemMarks(workspace, obstacles);
    return { ...mapsOf(workspace, replaced), ...(marks.length > 0 && { 'In the way': marks }) };
  }, [replaced]);
  const stakes = replaced.map((conflict) => ({
    conflict,
    properties: returning(conflict).properties,
    cells: cellsOf(project.layer(conflict.layer), conflict),
  }));
  const destroys = authors.length + obstacles.length > 0 || layers.some(({ counts }) => counts.delete > 0);
  return (
    <Dialog title={title} size="wide" action={action} danger={destroys} close={close} onSubmit={() => close(true)}>
      <Note tone="warning">
        {isRepeat && 'More has been saved since you looked, so nothing was changed yet. This is how it stands now.'}
      </Note>
      <p>{layers.map((layer) => describeCounts(workspace, layer)).join(' ')}</p>
      <Stakes sides={['Now', 'Saved by', 'Afterwards']} stakes={stakes} count={count} maps={maps}>
        <Note tone="warning">
          {authors.length > 0 && `It replaces the work of ${listed(authors)}, who will be told and can restore it.`}
        </Note>
        <Note tone="warning">
          {obstacles.length > 0 &&
            `Something is in the way. ${obstacles
              .slice(0, 5)
              .map(({ detail }) => detail)
              .join(' ')}${obstacles.length > 5 ? ` And ${obstacles.length - 5} more.` : ''}`}
        </Note>
      </Stakes>
    </Dialog>
  );
}
