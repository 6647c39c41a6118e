import type { Conflict } from '@metes/api/commits';
import { causeOf, type EditEntry, type EditSession } from '@metes/buffer';
import type { StaleEdits } from '@metes/editor';
import { readGeometry } from '../../client/features.ts';

/** What must be settled alike, because whole edits give way or are done again, and these share some. */
export interface ConflictGroup {
  readonly conflicts: Conflict[];
  readonly stale: StaleEdits[];
  /** Those that give way if the other side is taken. */
  readonly edits: Set<EditEntry>;
}

function editsBehind({ fold }: EditSession, conflict: Conflict): EditEntry[] {
  if (conflict.cause) return causeOf(fold, { ...conflict.cause, kind: 'attribute', field: null });
  // It is the split or merge that did not reckon with it.
  if (conflict.kept) return causeOf(fold, { ...conflict, kind: 'geometry' });
  const shapes =
    conflict.kind === 'geometry' ? ([readGeometry(conflict.base), readGeometry(conflict.theirs)] as const) : undefined;
  return causeOf(fold, { ...conflict, shapes });
}

export function editsOf({ attempts }: StaleEdits): EditEntry[] {
  return attempts.map(({ edit }) => edit);
}

export function groupConflicts(
  session: EditSession,
  conflicts: readonly Conflict[],
  stale: readonly StaleEdits[],
): ConflictGroup[] {
  const groups = new Set<ConflictGroup>();
  const groupOf = new Map<EditEntry, ConflictGroup>();
  const tied = new Map<ConflictGroup, EditEntry[]>();
  const join = (edits: readonly EditEntry[]): ConflictGroup => {
    const fresh: ConflictGroup = { conflicts: [], stale: [], edits: new Set() };
    const [group = fresh, ...others] = new Set(edits.flatMap((edit) => groupOf.get(edit) ?? []));
    const own = tied.get(group) ?? [];
    for (const other of others) {
      groups.delete(other);
      for (const each of other.conflicts) group.conflicts.push(each);
      group.stale.push(...other.stale);
      for (const edit of other.edits) group.edits.add(edit);
    }
    for (const edit of [...others.flatMap((other) => tied.get(other) ?? []), ...edits]) {
      if (groupOf.get(edit) !== group) own.push(edit);
      groupOf.set(edit, group);
    }
    tied.set(group, own);
    groups.add(group);
    return group;
  };
  for (const conflict of conflicts) {
    const edits = editsBehind(session, conflict);
    const group = join(edits);
    group.conflicts.push(conflict);
    for (const edit of edits) group.edits.add(edit);
  }
  for (const each of stale) {
    const group = join(editsOf(each));
    group.stale.push(each);
    if (!editsOf(each).some((edit) => group.edits.has(edit))) group.edits.add(each.culprit);
  }
  return [...groups];
}
