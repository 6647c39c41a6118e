import { counted } from '@metes/model';
import { computed } from '@preact/signals';
import { readFinding } from '../../client/findings.ts';
import { api } from '../../client/http.ts';
import { setPanelOpen } from '../../kit/extension.ts';
import { notify } from '../../ui/toasts.tsx';
import { CHECKS_PANEL, checkerOf } from '../../workspace/checker.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { checksState } from './checks-state.ts';

/** Lists what other programs have broken: when the project is opened, and after each of their commits. */
export function followOutsideBreaches(workspace: Workspace): () => void {
  const { id: project, editor, loaders } = workspace;
  let toldOf = loaders.head.peek();
  const read = async (): Promise<void> => {
    const { findings } = await api('GET /api/projects/:project/breaches', { project, query: { geometry: 'wkt' } });
    checksState(workspace).unjudged.value = [
      ...new Set(findings.flatMap(({ geometry, detail }) => (geometry ? [] : detail))),
    ];
    await checkerOf(workspace).list(
      findings.flatMap((each) => readFinding(each, editor.project.layer(each.layer)?.rules)),
    );
    const fresh = findings.filter(({ commit, geometry }) => commit > toldOf && geometry);
    toldOf = Math.max(toldOf, ...fresh.map(({ commit }) => commit));
    const show = { label: 'Show', run: () => setPanelOpen(workspace, CHECKS_PANEL, true) };
    if (fresh.length > 0)
      notify(`Another program has broken a rule in ${counted(fresh.length, 'place')}.`, 'warning', show);
  };
  const isRuled = computed(() => editor.project.layers.value.some(({ rules }) => rules?.length));
  const due = computed(() => (isRuled.value ? loaders.outsideRevision.value : -1));
  // It is read again when the connection is back.
  return due.subscribe((revision) => void (revision >= 0 && read().catch(() => {})));
}
