import type { Stores } from '@metes/editor';
import { Board } from '@metes/edits/board';
import type { Loaded } from '@metes/edits/reader';
import { settleEdit } from '@metes/edits/settle-edit';
import { surroundingsOf } from '@metes/edits/surroundings';
import { type Change, type FeatureRef, featureKey, groupBy } from '@metes/model';
import { isRefusal, type Refusal } from '@metes/refusals';
import { type Breach, featuresOf } from '@metes/rules/breach';
import type { Fix } from '@metes/rules/fixes/fix';
import { type Difference, groundBefore, isShaped } from '@metes/rules/ground';
import type { Happening } from '@metes/rules/judge';
import { liveGround } from './live-ground.ts';

type OwnStores = Stores<'edits' | 'features' | 'host' | 'project' | 'reader' | 'tasks'>;

/** A fix is exact as it is. Topological editing would only draw the neighbours after it. */
const NO_SWITCHES = { topological: [], avoidOverlap: [] } as const;

export async function loadFeaturesOf({ host }: OwnStores, breaches: readonly Breach[]): Promise<void> {
  for (const [layer, own] of groupBy(breaches.flatMap(featuresOf), (each) => each.layer))
    await host.ensureFeatures(layer, [...new Set(own.map(({ id }) => id))]);
}

/** Fixes that are tried one after the other, each on what those before it have left, and recorded nowhere yet. */
export class Mending {
  readonly changes: Change[] = [];
  /** The reasons of those that could not be taken. */
  readonly refusals: Refusal[] = [];
  readonly #editor: OwnStores;
  readonly #board: Board;
  readonly #changed = new Map<string, FeatureRef>();

  constructor(editor: OwnStores, fixes: readonly Fix[]) {
    this.#editor = editor;
    this.#board = new Board(editor.reader);
    const surroundings = surroundingsOf(editor.edits.facts(), this.#board, NO_SWITCHES);
    for (const fix of fixes) {
      const proposal = fix.propose(surroundings);
      const edit = isRefusal(proposal) ? proposal : settleEdit(proposal, surroundings);
      if (isRefusal(edit)) this.refusals.push(edit);
      else {
        this.#board.apply(edit.changes);
        this.changes.push(...edit.changes);
        for (const { layer, id } of edit.changes) this.#changed.set(featureKey(layer, id), { layer, id });
      }
    }
  }

  /** For the rules to judge what the fixes themselves break, as filling two cracks may enclose the place where they meet. */
  happening(): Happening {
    const { reader, tasks } = this.#editor;
    const has = ({ layer, id }: FeatureRef): boolean => this.#changed.has(featureKey(layer, id));
    const changedIn = (loaded: Loaded): Difference => ({
      has,
      earlierIn: (layer, box) =>
        loaded
          .featuresIn(layer, box)
          .filter(isShaped)
          .filter(({ id }) => has({ layer: layer.id, id })),
    });
    return {
      ground: groundBefore(liveGround(this.#editor), changedIn(this.#board)),
      difference: changedIn(reader),
      changes: Array.from(this.#changed.values(), (ref) => ({
        ...ref,
        before: reader.feature(ref),
        after: this.#board.feature(ref),
      })),
      breathe: () => tasks.breathe(),
    };
  }
}
