import type { EditSession } from '@metes/buffer';
import { drawable } from '@metes/editor';
import type { Geometry } from '@metes/geometry';
import type { Layer } from '@metes/model';
import { type FeatureRef, featureKey } from '@metes/model';
import { effect, untracked } from '@preact/signals';
import { readGeometry } from '../../client/features.ts';
import type { MarkSheet } from '../../kit/mark-source.ts';
import { together } from '../../ui/together.ts';
import type { Mark } from '../../workspace/camera.ts';
import { colourOf } from '../../workspace/colours.ts';
import { markOf } from '../../workspace/marks.ts';
import { fromProjectCrs } from '../../workspace/project-crs.ts';
import { savedState } from '../../workspace/saved-state.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** A feature's unsaved state in its author's colour, if it has one and its layer is shown. A deleted one is dashed. */
function draftMark(workspace: Workspace, session: EditSession, { layer, id }: FeatureRef): Mark | undefined {
  const { project } = workspace.editor;
  const draft = session.fold.drafts.get(featureKey(layer, id));
  const shown = project.visibleLayers.value.find((each) => each.id === layer);
  if (!draft || !shown) return undefined;
  const under = savedState(workspace.editor, draft, session);
  const feature = draft.deleted ? under : session.view(draft, under);
  const look = { colour: colourOf(workspace, draft.edit.author), dashed: draft.deleted };
  return markOf(workspace, shown, feature?.geometry, look)[0];
}

/** An edit or a commit places the marks of its own features only, however many others are unsaved. */
export function markDrafts(workspace: Workspace, sheet: MarkSheet): () => void {
  const { editor, sessions, info } = workspace;
  const keyOf = (owner: string, { layer, id }: FeatureRef): string => `${owner}\n${featureKey(layer, id)}`;
  return effect(() => {
    const shown = editor.project.visibleLayers.value;
    void [editor.project.mapCrs.value, info.value];
    const all = sessions.replicas().map(({ session }) => session);
    untracked(() => {
      const marks = all.flatMap((session) =>
        session.drafts().map((draft) => [keyOf(session.owner, draft), draftMark(workspace, session, draft)] as const),
      );
      sheet.placeOnly(new Map(marks));
    });
    const place = (session: EditSession, features: readonly FeatureRef[]): void =>
      untracked(() => {
        for (const feature of features)
          sheet.place(keyOf(session.owner, feature), draftMark(workspace, session, feature));
      });
    // A commit may move a feature of which only a field is unsaved.
    const followStored = ({ id: layer }: Layer): (() => void) =>
      editor.features.of(layer).subscribe((ids) => {
        for (const session of all) {
          const { drafts } = session.fold;
          if (drafts.size > 0)
            place(
              session,
              ids.flatMap((id) => drafts.get(featureKey(layer, id)) ?? []),
            );
        }
      });
    return together(
      ...all.map((session) => session.subscribe((touched) => place(session, touched))),
      ...untracked(() => shown.map(followStored)),
    );
  });
}

const sketches = new WeakMap<readonly string[], Geometry[]>();

/** What teammates have selected or are drawing. */
export function presenceMarks(workspace: Workspace): Mark[] {
  const { project, features } = workspace.editor;
  return [...workspace.peers.all.value.values()].flatMap(({ user, presence: { sketch = [], selection = [] } }) => {
    const look = { colour: colourOf(workspace, user), dashed: true };
    const drawn = sketches.get(sketch) ?? sketch.flatMap((wkt) => readGeometry(wkt) ?? []);
    sketches.set(sketch, drawn);
    const placed = drawn.flatMap((geometry) => drawable(geometry, fromProjectCrs(workspace)) ?? []);
    const selected = selection.flatMap(({ layer, id }) => {
      const shown = project.visibleLayers.value.find((each) => each.id === layer);
      return markOf(workspace, shown, shown && features.of(layer).get(id)?.geometry, look);
    });
    return [...placed.map((geometry) => ({ ...look, geometry })), ...selected];
  });
}
