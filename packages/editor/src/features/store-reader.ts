import type { Extent, Need, Reader, ReadPage } from '@metes/edits/reader';
import { type Box, growBox, unionOfAllBoxes, unionOfBoxes } from '@metes/geometry';
import { boundsOfFeatures, type Feature, type FeatureRef, isDraftId, type Layer, transformBox } from '@metes/model';
import type { FeaturePage, Host } from '../host.ts';
import type { Project } from '../project.ts';
import type { Features } from './features.ts';

/** The reader of the browser: the feature stores, which the host fills from the server, under the session's edits. */
export class StoreReader implements Reader {
  readonly #host: Host;
  readonly #project: Project;
  readonly #features: Features;

  constructor(host: Host, project: Project, features: Features) {
    this.#host = host;
    this.#project = project;
    this.#features = features;
  }

  feature(feature: FeatureRef): Feature | undefined {
    return this.#features.get(feature);
  }

  featuresIn(layer: Layer, box: Box): Feature[] {
    return this.#features.of(layer.id).inLayerBox(box);
  }

  /** Features that are needed by id were picked from the stores, and so are there. */
  async load(needs: readonly Need[]): Promise<void> {
    const project = this.#project;
    const boxes = new Map<string, Box>();
    for (const need of needs) {
      const layer = project.layer(need.layer);
      const mapBox = layer && 'box' in need && transformBox(need.box, project.toMap(layer));
      if (mapBox) boxes.set(layer.id, unionOfBoxes(mapBox, boxes.get(layer.id) ?? mapBox));
    }
    await Promise.all([...boxes].map(([id, box]) => this.#host.ensureLoaded([id], growBox(box, project.pixels(1)))));
  }

  async measure(layer: Layer): Promise<Extent> {
    const { featureCount, extent } = await this.#host.measureLayer(layer.id);
    const drafts = this.drafts(layer);
    return {
      featureCount: featureCount + drafts.filter(({ id }) => isDraftId(id)).length,
      extent: unionOfAllBoxes([extent, boundsOfFeatures(drafts)]),
    };
  }

  /** Features with unsaved edits come with the last page, from where they are now. */
  async *pages(layer: Layer, box: Box, size: number): AsyncGenerator<ReadPage> {
    const isEdited = ({ id }: Feature): boolean =>
      this.#features.session().fold.draftOf({ layer: layer.id, id }) !== undefined;
    for await (const { features, next } of this.storedPages(layer, size, box)) {
      const hasMore = next !== undefined;
      const untouched = features.flatMap((feature) => (isEdited(feature) ? [] : (this.asShown(layer, feature) ?? [])));
      yield {
        features: hasMore ? untouched : [...untouched, ...this.featuresIn(layer, box).filter(isEdited)],
        hasMore,
      };
    }
  }

  /** The features of a layer as the server has them, or those in a box of its CRS. */
  async *storedPages(layer: Layer, limit: number, box?: Box): AsyncGenerator<FeaturePage> {
    let cursor: string | undefined;
    do {
      const page = await this.#host.readPage(layer.id, { limit, box, cursor });
      cursor = page.next;
      yield page;
    } while (cursor !== undefined);
  }

  /** A stored feature as the user sees it, without taking it into the store. None if the session deletes it. */
  asShown(layer: Layer, stored: Feature): Feature | undefined {
    const known = this.#features.of(layer.id).stored(stored.id);
    const newest = known && (known.version ?? 0) >= (stored.version ?? 0) ? known : stored;
    return this.#features.session().view({ layer: layer.id, id: stored.id }, newest) ?? undefined;
  }

  /** The features that unsaved edits have added or changed. */
  drafts(layer: Layer): Feature[] {
    const store = this.#features.of(layer.id);
    return this.#features
      .session()
      .drafts(layer.id)
      .flatMap(({ id }) => store.get(id) ?? []);
  }
}
