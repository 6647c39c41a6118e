import { pickFeature } from '@metes/editor';
import { type FeatureRef, featureKey } from '@metes/model';
import { computed, effect, untracked } from '@preact/signals';
import type { VNode } from 'preact';
import { Note } from '../../ui/states.tsx';
import { warnWhile } from '../../ui/toasts.tsx';
import { together } from '../../ui/together.ts';
import { listed } from '../../ui/words.ts';
import { featureName } from '../../workspace/feature-name.ts';
import { inspected } from '../../workspace/inspected.ts';
import { useWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { joinSession } from './join-session.ts';

/** The owners of the other sessions that have unsaved changes to a feature. */
function rivalsOn({ sessions, editor }: Workspace, feature: FeatureRef): string[] {
  const others = sessions.watch().filter(({ session }) => session !== editor.project.session.value);
  return others.filter(({ session }) => session.fold.draftOf(feature)).map(({ session }) => session.owner);
}

export function RivalNote(): VNode {
  const workspace = useWorkspace();
  const shown = inspected(workspace.editor);
  const rivals = shown ? rivalsOn(workspace, { layer: shown.layer.id, id: shown.feature.id }) : [];
  return <Note tone="warning">{rivals.length > 0 && `This feature has unsaved changes by ${listed(rivals)}.`}</Note>;
}

/** Starting on a feature is selecting it in edit mode, picking it up with a tool, or changing it. */
export function warnOfRivals(workspace: Workspace): () => void {
  const { editor, sessions } = workspace;
  const { project, selection, features, display, input, tools } = editor;
  const warned = new Set<string>();
  const warn = (candidates: readonly FeatureRef[]): void => {
    const contested = candidates.flatMap((feature) =>
      rivalsOn(workspace, feature).map((owner) => {
        const since = sessions.of(owner).session.fold.draftOf(feature)?.version;
        return { feature, owner, key: `${owner} ${since} ${featureKey(feature.layer, feature.id)}` };
      }),
    );
    const first = contested.find(({ key }) => !warned.has(key));
    for (const { key } of contested) warned.add(key);
    if (!first) return;
    const { feature, owner } = first;
    const name = featureName(project.layer(feature.layer), features.get(feature) ?? feature);
    warnWhile(() => rivalsOn(workspace, feature).includes(owner), `${owner} has unsaved changes to ${name}.`, {
      label: 'Join them',
      run: () => joinSession(workspace, owner),
    });
  };
  const sketching = computed(() => display.sketch.value !== null);
  return together(
    effect(() => {
      const selected = project.editingLayers.value.flatMap(({ id: layer }) =>
        selection.ids(layer).map((id) => ({ layer, id })),
      );
      const changed = features.session().edits().at(-1)?.changes ?? [];
      untracked(() => warn([...selected, ...changed]));
    }),
    sketching.subscribe((started) => {
      const adds = ['add', 'shapes'].includes(tools.current.value.group ?? '');
      const picked =
        started && !adds && input.cursor.value && pickFeature(editor, project.editingLayers.value, input.cursor.value);
      if (picked) warn([{ layer: picked.layer.id, id: picked.feature.id }]);
    }),
  );
}
