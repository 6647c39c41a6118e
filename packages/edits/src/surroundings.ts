import { type Box, growBox, unionOfBoxes } from '@metes/geometry';
import { type Access, type Layer, type Transform, transformBox } from '@metes/model';
import { toleranceBetween } from './coincidence.ts';
import type { Loaded, Need } from './reader.ts';

/** The switches of an editor, as they stood for one edit. Both name layers by id. */
export interface Switches {
  /** The layers whose features follow a vertex that they share, and gain one where a new vertex lands on them. */
  readonly topological: readonly string[];
  /** The layers whose polygons a changed polygon must not overlap. With `own`, that is its own layer. */
  readonly avoidOverlap: readonly string[] | 'own';
}

/** What an edit needs to know of its project, apart from features. */
export interface ProjectFacts {
  readonly access: Access;
  readonly layers: readonly Layer[];
  transform(from: Layer, to: Layer): Transform;
  isGeographic(layer: Layer): boolean;
  newId(): string;
}

/** The features that an edit is made among, and the rules that hold there. */
export interface Surroundings extends Loaded, Omit<ProjectFacts, 'layers'> {
  layer(id: string): Layer | undefined;
  avoidedLayers(layer: Layer): readonly Layer[];
  readonly topologicalLayers: readonly Layer[];
}

export function surroundingsOf({ layers, ...facts }: ProjectFacts, loaded: Loaded, switches: Switches): Surroundings {
  const spatial = (ids: readonly string[]): Layer[] => layers.filter(({ id, crs }) => crs !== null && ids.includes(id));
  return {
    ...facts,
    layer: (id) => layers.find((layer) => layer.id === id),
    feature: (feature) => loaded.feature(feature),
    featuresIn: (layer, box) => loaded.featuresIn(layer, box),
    avoidedLayers: ({ id }) => spatial(switches.avoidOverlap === 'own' ? [id] : switches.avoidOverlap),
    topologicalLayers: spatial(switches.topological),
  };
}

/** The features of `others` that meet `box` of `layer`, or come within the tolerance of it. */
export function needsAround(
  layer: Layer,
  box: Box | null,
  others: readonly Layer[],
  surroundings: Surroundings,
): Need[] {
  if (!box?.every(Number.isFinite)) return [];
  return others.flatMap((other) => {
    const there = transformBox(box, surroundings.transform(layer, other));
    const { vertexReach, edgeReach } = toleranceBetween(surroundings, layer, other);
    return there ? { layer: other.id, box: growBox(there, Math.max(vertexReach, edgeReach)) } : [];
  });
}

/** More boxes than this in one layer are asked for in runs, each as the box around it. */
const MOST_BOXES = 200;

/** The boxes that `work` looks into, among the features that are loaded now. */
export function readsOf(surroundings: Surroundings, work: (watched: Surroundings) => unknown): Need[] {
  const boxes = new Map<string, Map<string, Box>>();
  let serial = 0;
  work({
    ...surroundings,
    newId: () => `trial-${++serial}`,
    featuresIn(layer, box) {
      if (box.every(Number.isFinite)) boxes.set(layer.id, (boxes.get(layer.id) ?? new Map()).set(box.join(), box));
      return surroundings.featuresIn(layer, box);
    },
  });
  return [...boxes].flatMap(([layer, distinct]) => {
    const all = [...distinct.values()];
    const run = Math.ceil(all.length / MOST_BOXES);
    return Array.from({ length: Math.ceil(all.length / run) }, (_, at) => ({
      layer,
      box: all.slice(at * run, (at + 1) * run).reduce(unionOfBoxes),
    }));
  });
}
