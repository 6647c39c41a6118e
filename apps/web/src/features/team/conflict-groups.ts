import type { Conflict } from '@metes/api/commits';
import { type EditEntry, type EditSession, historyOf, type StoredChange } from '@metes/buffer';

/** Conflicts that must be settled alike, because yielding drops whole edits and these share some. */
export interface ConflictGroup {
  readonly conflicts: Conflict[];
  readonly edits: Set<EditEntry>;
}

function causes(change: StoredChange, { kind, field }: Conflict): boolean {
  if (change.op !== 'update' || kind === 'deleted') return true;
  return kind === 'geometry' ? change.geometry !== undefined : change.fields.some(([name]) => name === field);
}

export function groupConflicts(session: EditSession, conflicts: readonly Conflict[]): ConflictGroup[] {
  const groups = new Set<ConflictGroup>();
  const groupOf = new Map<EditEntry, ConflictGroup>();
  for (const conflict of conflicts) {
    const steps = [...historyOf(session.fold.draftOf(conflict))].filter(({ change }) => causes(change, conflict));
    const edits = steps.map(({ edit }) => edit).reverse();
    const [group = { conflicts: [], edits: new Set<EditEntry>() }, ...others] = new Set(
      edits.flatMap((edit) => groupOf.get(edit) ?? []),
    );
    for (const other of others) groups.delete(other);
    for (const each of [...others.flatMap((other) => other.conflicts), conflict]) group.conflicts.push(each);
    for (const edit of [...others.flatMap((other) => [...other.edits]), ...edits]) {
      group.edits.add(edit);
      groupOf.set(edit, group);
    }
    groups.add(group);
  }
  return [...groups];
}
