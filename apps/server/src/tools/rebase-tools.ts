import type { ToolEdit } from '@metes/api/commits';
import type { Need } from '@metes/edits/reader';
import type { Succession } from '@metes/edits/rebase/follow-vertices';
import { type Descent, successorsOf } from '@metes/edits/rebase/successors';
import type { Surroundings } from '@metes/edits/surroundings';
import { bounds } from '@metes/geometry';
import { type FeatureRef, featureKey } from '@metes/model';
import type { BatchFeatures } from './batch-features.ts';
import type { ToolInputs } from './tool-inputs.ts';

/** What has become of a tool's features. `meant` is the batch as its author saw it, and `present` as it is being done. */
export function successionFor(
  edit: ToolEdit,
  { meant, present }: { readonly meant: BatchFeatures; readonly present: BatchFeatures },
  inputs: ToolInputs,
  surroundings: Surroundings,
  ask: (needs: readonly Need[]) => void,
): Succession {
  const seen = meant.seenBy(edit);
  const descent: Descent = {
    descendantsOf: (layer, id) => new Set(inputs.descendants.get(featureKey(layer.id, id))),
    isNewer: (layer, { id, version }) =>
      (version ?? Infinity) > (edit.baseVersion ?? Infinity) || present.isChanged({ layer: layer.id, id }),
  };
  const successors = (ref: FeatureRef): ReturnType<Succession['successors']> => {
    const layer = surroundings.layer(ref.layer);
    const old = seen.feature(ref);
    const box = old?.geometry && bounds(old.geometry);
    if (box) ask([{ layer: ref.layer, box }]);
    return layer && old ? successorsOf(layer, old, surroundings, descent) : [];
  };
  return { earlier: (ref) => seen.feature(ref), successors };
}
