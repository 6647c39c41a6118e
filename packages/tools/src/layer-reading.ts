import type { Editor, FeaturePage } from '@metes/editor';
import { type Box, boundsOfAll, growBox } from '@metes/geometry';
import { type Feature, type Layer, transformBox } from '@metes/model';

/** A stored feature as the user sees it, without taking it into the store. None if the session deletes it. */
export function asShown({ features }: Editor, layer: Layer, stored: Feature): Feature | undefined {
  const known = features.of(layer.id).stored(stored.id);
  const newest = known && (known.version ?? 0) >= (stored.version ?? 0) ? known : stored;
  return features.session().view({ layer: layer.id, id: stored.id }, newest) ?? undefined;
}

/** The features that unsaved edits have added or changed. */
export function draftFeatures({ features }: Editor, layer: Layer): Feature[] {
  return features
    .session()
    .drafts(layer.id)
    .flatMap(({ id }) => features.of(layer.id).get(id) ?? []);
}

/** The stored features of a layer, or of a box in its CRS, one page at a time. */
export async function* storedPages(
  { host }: Editor,
  layer: Layer,
  limit: number,
  box?: Box,
): AsyncGenerator<FeaturePage> {
  let cursor: string | undefined;
  do {
    const page = await host.readPage(layer.id, { limit, box, cursor });
    cursor = page.next;
    yield page;
  } while (cursor !== undefined);
}

/** `box` is in the layer's CRS. */
export async function loadBox({ host, project }: Editor, layer: Layer, box: Box | null): Promise<void> {
  const mapBox = box && transformBox(box, project.toMap(layer));
  if (mapBox) await host.ensureLoaded([layer.id], growBox(mapBox, project.pixels(1)));
}

export function boundsOfFeatures(features: readonly Feature[]): Box | null {
  return boundsOfAll(features.map(({ geometry }) => geometry));
}
