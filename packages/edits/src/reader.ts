import type { Box } from '@metes/geometry';
import type { Feature, FeatureId, FeatureRef, Layer } from '@metes/model';

/*
 * Whatever looks at features declares what it needs, has a reader load that, and then computes without waiting. The
 * browser's reader is backed by its stores and the server's by SQL, so the same code runs in both.
 */

/** Features of one layer: those with these ids, or those whose bounds meet a box in that layer's CRS. */
export type Need =
  { readonly layer: string; readonly ids: readonly FeatureId[] } | { readonly layer: string; readonly box: Box };

/** What has been loaded, as whoever is acting sees it: with their unsaved edits. */
export interface Loaded {
  feature(feature: FeatureRef): Feature | undefined;
  /** At least the loaded features whose bounds meet `box`, which is in that layer's CRS. */
  featuresIn(layer: Layer, box: Box): readonly Feature[];
}

export interface Extent {
  readonly featureCount: number;
  /** In the layer's CRS. */
  readonly extent: Box | null;
}

export interface ReadPage {
  readonly features: readonly Feature[];
  readonly hasMore: boolean;
}

export interface Reader extends Loaded {
  /** Rejects if they cannot be had. */
  load(needs: readonly Need[]): Promise<void>;
  measure(layer: Layer): Promise<Extent>;
  /** For work on more than fits in memory: the features that meet `box`, of which the reader keeps none. */
  pages(layer: Layer, box: Box, size: number): AsyncIterable<ReadPage>;
}

/** Loads what `needs` asks for, until it asks for nothing new. */
export async function loadAll(
  reader: Pick<Reader, 'load'>,
  needs: () => readonly Need[],
  first = needs(),
): Promise<void> {
  const loaded = new Set<string>();
  for (let missing = first; missing.length > 0; missing = needs().filter((need) => !loaded.has(JSON.stringify(need)))) {
    await reader.load(missing);
    for (const need of missing) loaded.add(JSON.stringify(need));
  }
}
