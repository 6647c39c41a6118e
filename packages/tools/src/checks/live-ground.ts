import type { Stores } from '@metes/editor';
import { type Box, vertexCount } from '@metes/geometry';
import { type FeatureRef, type Layer, type Rule, transformBox } from '@metes/model';
import { type Binding, bind } from '@metes/rules/binding';
import { type Difference, type Ground, isShaped, PresentGround, type Shaped } from '@metes/rules/ground';
import type { FeatureChange } from '@metes/rules/judge';
import { Unchecked } from '@metes/rules/unchecked';

/* The ground as the rules see it in the page: the saved features before, and the session's edits after. */

/** Overlays of more would stall the page after each edit. */
const MOST_VERTICES = 20_000;
const MOST_NEIGHBOURS = 2000;
/** A box this many times as wide as the view is not loaded without counting. */
const WIDEST_VIEWS = 3;

export function bindIn({ project }: Stores<'project'>, layer: Layer, rule: Rule): Binding {
  return bind(rule, layer, project.forRules());
}

export function liveGround({ project, reader }: Stores<'project' | 'reader'>): Ground {
  const ground = new PresentGround(reader);
  const isWide = (layer: Layer, box: Box): boolean => {
    const view = transformBox(project.viewport.peek().box, project.fromMap(layer));
    const least = project.crs(layer.crs ?? '').geographic ? 0.005 : 500;
    return !view || Math.max(box[2] - box[0], box[3] - box[1]) > Math.max(least, WIDEST_VIEWS * (view[2] - view[0]));
  };
  const small = (features: Shaped[] | null): Shaped[] => {
    if (features?.every(({ geometry }) => vertexCount(geometry) <= MOST_VERTICES)) return features;
    throw new Unchecked('There is too much here to check as you work.');
  };
  return {
    // The page's reader would load all that lies between the boxes.
    preload: async () => {},
    near: async (layer, box) =>
      small(await (isWide(layer, box) ? ground.upTo(layer, box, MOST_NEIGHBOURS) : ground.near(layer, box))),
    upTo: (layer, box, most) => ground.upTo(layer, box, Math.min(most, MOST_NEIGHBOURS)),
  };
}

export function sessionDifference({ features }: Stores<'features'>): Difference {
  return {
    has: (feature) => features.session().fold.draftOf(feature) !== undefined,
    earlierIn: (layer, box) => features.of(layer.id).replacedInLayerBox(box).filter(isShaped),
  };
}

/** What the session has done to a feature. None while the saved one is not loaded, as it would pass for new. */
export function changeOf({ features }: Stores<'features'>, ref: FeatureRef): FeatureChange[] {
  const draft = features.session().fold.draftOf(ref);
  if (!draft) return [];
  const { layer, id } = draft;
  const before = features.of(layer).stored(id);
  const isUnknown = draft.version !== null && !before && !draft.geometry;
  return isUnknown ? [] : [{ layer, id, before, after: features.of(layer).get(id) }];
}

/** The features with unsaved edits that were or are in a box. */
export function editedIn({ features }: Stores<'features'>, layer: Layer, box: Box): FeatureRef[] {
  const store = features.of(layer.id);
  const { fold } = features.session();
  const near = [...store.inLayerBox(box), ...store.replacedInLayerBox(box)].map(({ id }) => ({ layer: layer.id, id }));
  return near.filter((each) => fold.draftOf(each));
}
