import { type EditEntry, type EditMemo, renamesSince } from '@metes/buffer';
import type { Need } from '@metes/edits/reader';
import type { Intent } from '@metes/edits/tools/intent';
import { ALL_TOOLS } from '@metes/edits/tools/registry';
import { type Box, unionOfAllBoxes } from '@metes/geometry';
import { groupBy, type Layer, type Properties, renamedProperties } from '@metes/model';

/* What an edit remembers so that it can be done again: its intent, and where it looked. */

/** A longer one is left out, and its edit falls back to merging. */
const LONGEST_INTENT = 500_000;
const MOST_BOXES = 20;

export function memoOf(intent: Intent | undefined, needs: readonly Need[]): EditMemo {
  const text = intent && JSON.stringify(intent);
  if (!text || text.length > LONGEST_INTENT) return {};
  const boxed = needs.flatMap((need) => ('box' in need && need.box.every(Number.isFinite) ? need : []));
  const reads = [...groupBy(boxed, ({ layer }) => layer)].flatMap(([layer, own]) => {
    const boxes = [...new Map(own.map(({ box }) => [String(box), box])).values()];
    return (boxes.length > MOST_BOXES ? [unionOfAllBoxes(boxes) as Box] : boxes).map((box) => [layer, box] as const);
  });
  return { intent: text, ...(reads.length > 0 && { reads }) };
}

/** With its values under the names that their fields have today. The entry is a teammate's word, so its tool checks the rest. */
export function intentOf(edit: EditEntry, layers: readonly Layer[]): Intent | undefined {
  const intent = parse(edit.intent);
  const renames = intent && renamesSince(edit, intent.layer, layers);
  if (!intent || !renames) return undefined;
  const { values } = intent.args as { values?: Properties };
  return values ? { ...intent, args: { ...intent.args, values: renamedProperties(values, renames) } } : intent;
}

function parse(text: string | undefined): Intent | undefined {
  try {
    const intent: Intent | undefined = text === undefined ? undefined : JSON.parse(text);
    const isWhole = intent?.args && Array.isArray(intent.ids) && Array.isArray(intent.switches?.topological);
    return isWhole && ALL_TOOLS.some(({ id }) => id === intent.tool) ? intent : undefined;
  } catch {
    return undefined;
  }
}
