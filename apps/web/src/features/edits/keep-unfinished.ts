import type { Kept, TypedValue } from '@metes/editor';
import { computed, signal } from '@preact/signals';
import { together } from '../../ui/together.ts';
import type { Workspace } from '../../workspace/workspace.ts';

interface Stored {
  readonly typed: readonly TypedValue[];
  /** The sketch and the form that were open. */
  readonly open: readonly Kept[];
  readonly shelved: Kept | null;
}

const SETTLE_MS = 300;

function read(key: string): Stored | null {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? 'null');
  } catch {
    return null;
  }
}

/** Where storage is blocked or full, only the warning on leaving is left. */
function write(key: string, stored: Stored): void {
  try {
    sessionStorage.removeItem(key);
    if (stored.typed.length > 0 || stored.open.length > 0 || stored.shelved)
      sessionStorage.setItem(key, JSON.stringify(stored));
  } catch {}
}

async function restore({ editor: { unfinished, host } }: Workspace, { open, shelved }: Stored): Promise<void> {
  if (shelved) unfinished.shelve(shelved, true);
  const last = unfinished.all.value.at(-1);
  if (open.length > 0 || last) host.notify('What you had not finished is back.', 'info');
  if (open.length === 0) await last?.show?.();
  for (const kept of open) await unfinished.resume(kept);
}

/**
 * Keeps what is being typed or sketched through a reload, a visit to another page and signing out. It belongs to one
 * tab and one user, so no other tab finishes it a second time, and closing the tab asks first.
 */
export function keepUnfinished(workspace: Workspace): () => void {
  const { id, user, editor, connection, sessions } = workspace;
  const { typing, unfinished, tasks } = editor;
  const key = `metes.unfinished.${id}.${user.username}`;
  const waiting = signal(read(key));
  typing.restore(waiting.peek()?.typed ?? []);
  const stored = computed(
    (): Stored => ({
      typed: typing.all.value,
      open: [...(waiting.value?.open ?? []), ...unfinished.all.value.flatMap(({ keep }) => keep?.() ?? [])],
      shelved: unfinished.lastShelved() ?? waiting.value?.shelved ?? null,
    }),
  );
  const flush = (): void => write(key, stored.peek());
  let timer = 0;
  const listeners = new AbortController();
  const warn = (event: BeforeUnloadEvent): void => {
    flush();
    if (unfinished.all.peek().length > 0) event.preventDefault();
  };
  addEventListener('beforeunload', warn, { signal: listeners.signal });
  addEventListener('pagehide', flush, { signal: listeners.signal });
  return together(
    // The features that it is about may be unsaved ones, which come with the session.
    connection.state.subscribe((state) => {
      if (state !== 'online' || !waiting.peek()) return;
      tasks.run(async () => {
        const { owner } = editor.project.session.peek();
        if (!(await sessions.delivered(owner))) return;
        await sessions.of(owner).basesLoaded();
        const kept = waiting.peek();
        waiting.value = null;
        if (kept) await restore(workspace, kept);
      });
    }),
    stored.subscribe(() => {
      clearTimeout(timer);
      timer = setTimeout(flush, SETTLE_MS);
    }),
    flush,
    () => clearTimeout(timer),
    () => listeners.abort(),
  );
}
