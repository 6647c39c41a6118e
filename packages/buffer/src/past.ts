import type { EditEntry, Entry, PastEntry, SavedKey } from './entry.ts';

/** Condenses the entries of closed generations into what late edits can still refer to. */
export function summarizePast(entries: readonly Entry[], stamp: Pick<Entry, 'id' | 'author' | 'time'>): PastEntry {
  const edits = new Map<string, EditEntry>();
  const keys = new Map<string, SavedKey>();
  const saved = new Set<string>();
  const others = new Set<string>();
  for (const entry of entries) {
    if (entry.type === 'edit') edits.set(entry.id, entry);
    else others.add(entry.id);
    if (entry.type !== 'saved' && entry.type !== 'past') continue;
    for (const key of entry.keys) keys.set(String(key), key);
    for (const id of entry.type === 'saved' ? entry.edits : entry.saved) saved.add(id);
    if (entry.type === 'saved') continue;
    for (const edit of entry.edits) edits.set(edit.id, edit);
    for (const id of entry.others) others.add(id);
  }
  return {
    ...stamp,
    type: 'past',
    edits: [...edits.values()],
    saved: [...saved],
    keys: [...keys.values()],
    others: [...others],
  };
}
