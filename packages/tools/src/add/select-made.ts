import type { Stores } from '@metes/editor';
import type { Edit } from '@metes/model';
/** Selects what an edit has added. False if there was no edit. */
export function selectMade({ selection }: Stores<'selection'>, edit: Edit | null): boolean {
  const made = edit?.changes.filter(({ op }) => op === 'insert') ?? [];
  if (made.length > 0)
    selection.selectIncidentally(
      made[0].layer,
      made.map(({ id }) => id),
    );
  return edit !== null;
}
