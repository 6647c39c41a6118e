import type { Conflict } from '@metes/api/commits';
import { causeOf, type EditEntry, type EditSession } from '@metes/buffer';
import { readGeometry } from '../../client/features.ts';

/** Conflicts that must be settled alike, because whole edits give way and these share some. */
export interface ConflictGroup {
  readonly conflicts: Conflict[];
  readonly edits: Set<EditEntry>;
}

function editsBehind({ fold }: EditSession, conflict: Conflict): EditEntry[] {
  if (conflict.cause) return causeOf(fold, { ...conflict.cause, kind: 'attribute', field: null });
  const shapes =
    conflict.kind === 'geometry' ? ([readGeometry(conflict.base), readGeometry(conflict.theirs)] as const) : undefined;
  return causeOf(fold, { ...conflict, shapes });
}

export function groupConflicts(session: EditSession, conflicts: readonly Conflict[]): ConflictGroup[] {
  const groups = new Set<ConflictGroup>();
  const groupOf = new Map<EditEntry, ConflictGroup>();
  for (const conflict of conflicts) {
    const edits = editsBehind(session, conflict);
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
