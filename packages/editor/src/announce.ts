import type { EditEntry } from '@metes/buffer';
import type { Proposal } from '@metes/edits/proposal';
import { counted } from '@metes/model';

/** From here on even an edit that was made by hand, with its neighbours, reaches further than the eye. */
const MANY = 10;

/**
 * What an edit did, if that is more than the user can be trusted to have seen: a deletion, a change in bulk, a paste.
 * One that is redone has no `proposal`, and nobody's hand is on it.
 */
export function describeReach({ label, changes }: EditEntry, proposal?: Proposal): string | null {
  const asked = proposal?.changes ?? changes;
  const countOf = (op: string): number => changes.filter((change) => change.op === op).length;
  // Features that share a dragged vertex, or that only gain one, follow in plain sight.
  const isBulk = !/vertex/i.test(proposal?.intent?.tool ?? '') && asked.filter(({ op }) => op === 'update').length > 1;
  if (countOf('delete') === 0 && !isBulk && !proposal?.isUnseen && changes.length < MANY) return null;
  const parts = [
    ['deleted', countOf('delete')],
    ['changed', countOf('update')],
    ['added', countOf('insert')],
  ] as const;
  const text = parts.flatMap(([verb, count]) => (count > 0 ? `${verb} ${counted(count, 'feature')}` : [])).join(', ');
  // A label that has a count of its own would only repeat it.
  return /\d/.test(label) ? `${text[0].toUpperCase()}${text.slice(1)}.` : `${label}: ${text}.`;
}
