import { type StaleEdits, type Survey, signatureOf } from '@metes/editor';
import type { Rebaser } from '@metes/editor/rebaser';
import { computed, effect, signal, untracked } from '@preact/signals';
import type { Mark } from './camera.ts';
import { AFTER_COLOUR } from './colours.ts';
import { markOf } from './marks.ts';
import { perWorkspace, type Workspace } from './workspace.ts';

/** Lets a burst of commits and entries arrive first. */
const SETTLE_MS = 50;
const PATIENCE_MS = 15_000;

/** How the unsaved edits stand to what teammates have saved since. */
export const groundState = perWorkspace(({ editor }) => {
  const survey = signal<Survey | null>(null);
  /** The signatures of the stale edits and the keys of the conflicts in which the user has chosen to keep theirs. */
  const kept = signal<ReadonlySet<string>>(new Set());
  const isOpen = (stale: StaleEdits): boolean => !kept.value.has(signatureOf(stale));
  let rebaser: Rebaser | undefined;
  const loadRebaser = async (): Promise<Rebaser> => {
    const code = await import('@metes/editor/rebaser');
    rebaser ??= new code.Rebaser(editor);
    return rebaser;
  };
  return { loadRebaser, survey, kept, open: computed(() => survey.value?.stale.filter(isOpen) ?? []) };
});

export async function surveyGround(workspace: Workspace): Promise<Survey> {
  const { loadRebaser, survey } = groundState(workspace);
  const session = workspace.editor.project.session.peek();
  const head = workspace.loaders.head.peek();
  const isAllNew = session.edits().every((edit) => edit.head === head);
  const found = isAllNew ? { session, head, stale: [] } : await (await loadRebaser()).survey();
  if (found.stale.length > 0 || survey.peek()?.stale.length) survey.value = found;
  return found;
}

/** Resolves once the page shows that commit. */
export function reachCommit({ loaders }: Workspace, commit: number): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      stop();
      reject(new Error('Not saved: what others have saved has not arrived yet. Your edits are kept; save again.'));
    }, PATIENCE_MS);
    const stop = loaders.head.subscribe((head) => {
      if (head < commit) return;
      clearTimeout(timer);
      queueMicrotask(() => stop());
      resolve();
    });
  });
}

/** Looks again after each commit and each edit. Offline it cannot, and a save looks for itself. */
export function watchGround(workspace: Workspace): () => void {
  const { editor, loaders, connection } = workspace;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let running: Promise<unknown> = Promise.resolve();
  const stop = effect(() => {
    void [editor.features.session(), loaders.head.value, connection.state.value];
    timer ??= setTimeout(() => {
      running = running.then(() => {
        timer = undefined;
        return untracked(() => surveyGround(workspace)).catch(() => {});
      });
    }, SETTLE_MS);
  });
  return () => {
    stop();
    clearTimeout(timer);
  };
}

export function outcomeMarks(workspace: Workspace, stale: readonly StaleEdits[], dashed = false): Mark[] {
  const { project } = workspace.editor;
  return stale
    .flatMap(({ outcomes, refusal }) => (refusal ? [] : outcomes))
    .flatMap(({ layer, feature }) =>
      markOf(workspace, project.layer(layer), feature?.geometry, { colour: AFTER_COLOUR, dashed }),
    );
}

/** What doing the edits again would give, for as long as that is undecided. */
export function groundMarks(workspace: Workspace): Mark[] {
  return outcomeMarks(workspace, groundState(workspace).open.value, true);
}
