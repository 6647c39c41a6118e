import { pendingChanges, type SavedKey } from '@metes/buffer';
import { mergedValues } from '@metes/edits/merge/merge-features';
import { type Box, bounds, boundsOfAll, boxesIntersect, intersectsBox, unionOfAllBoxes } from '@metes/geometry';
import type { Change, Feature, FeatureId, Rule } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { signal } from '@preact/signals-core';
import type { Editor } from '../editor.ts';
import type {
  CheckPage,
  CommitPlace,
  DialogKind,
  Dialogs,
  FeaturePage,
  Host,
  LayerSize,
  PageRequest,
  Remedy,
  Tone,
  UndoOffer,
} from '../host.ts';
import { checkScene } from './check-scene.ts';

/** Stands in for the browser and the server. Unless told otherwise, it agrees to every dialog as it is shown. */
export class SceneHost implements Host {
  readonly notices: string[] = [];
  /** The notices that were failures, not refusals. */
  readonly errors: string[] = [];
  readonly offers: (UndoOffer & { message: string })[] = [];
  readonly remedies: Remedy[] = [];
  readonly asked: { kind: DialogKind; request: unknown }[] = [];
  /** The answers to the next dialogs, or functions that give them from the request. */
  readonly answers: unknown[] = [];
  /** Makes saving and loading fail. */
  offline = false;
  maxEdits = 100_000;
  clipboard: string | null = null;
  note: string | null = null;
  readonly copyNote = {
    read: (): string | null => this.note,
    write: (note: string): void => {
      this.note = note;
    },
  };
  readonly #editor: () => Editor;
  readonly #unloaded: Map<string, Feature[]>;
  #serial = 0;
  #lastKey = 100;
  readonly #head = signal(0);
  readonly #places: CommitPlace[] = [];
  readonly #lineage: { layer: string; parent: FeatureId; id: FeatureId; commit: number }[] = [];

  constructor(editor: () => Editor, unloaded: Map<string, Feature[]>) {
    this.#editor = editor;
    this.#unloaded = unloaded;
  }

  newId = (): string => `id${++this.#serial}`;

  readClipboard = async (): Promise<string | null> => this.clipboard;

  async writeClipboard(text: string): Promise<void> {
    this.clipboard = text;
  }

  notify(message: string, tone: Tone): void {
    if (tone === 'error') this.errors.push(message);
    this.notices.push(message);
  }

  warnWhile(holds: () => boolean, message: string, remedy?: Remedy): void {
    if (holds()) this.notify(message, 'warning');
    if (remedy) this.remedies.push(remedy);
  }

  offerUndo(message: string, offer: UndoOffer): void {
    this.offers.push({ ...offer, message });
  }

  async ask<K extends DialogKind>(kind: K, request: Dialogs[K]['request']): Promise<Dialogs[K]['answer'] | null> {
    this.asked.push({ kind, request });
    const merged = 'keepsFeatures' in request && mergedValues(request.layer, request.features, request.keepsFeatures);
    const agreement =
      merged || ('properties' in request ? request.properties : kind === 'saveOrDiscard' ? 'save' : true);
    const answer = this.answers.length > 0 ? this.answers.shift() : agreement;
    return (typeof answer === 'function' ? answer(request) : answer) as Dialogs[K]['answer'] | null;
  }

  async ensureLoaded(layers: readonly string[], mapBox: Box): Promise<void> {
    if (this.offline) throw new Error('The server cannot be reached.');
    for (const layer of layers) {
      const store = this.#editor().features.of(layer);
      const inBox = (feature: Feature): boolean => {
        const geometry = store.mapGeometry(feature);
        const box = geometry && bounds(geometry);
        return box !== null && boxesIntersect(box, mapBox);
      };
      store.put(this.#unloaded.get(layer)?.filter(inBox) ?? []);
    }
  }

  async ensureFeatures(layer: string, ids: readonly FeatureId[]): Promise<void> {
    const wanted = this.#unloaded.get(layer)?.filter(({ id }) => ids.includes(id));
    this.#editor()
      .features.of(layer)
      .put(wanted ?? []);
  }

  head(): number {
    return this.#head.value;
  }

  async readCommitPlaces(after: number, upTo: number): Promise<CommitPlace[]> {
    return this.#places.filter(({ commit }) => commit > after && commit <= upTo);
  }

  async readChildren(layer: string, id: FeatureId): Promise<{ id: FeatureId; commit: number }[]> {
    return this.#lineage.filter((each) => each.layer === layer && each.parent === id);
  }

  checkLayer(layer: string, rules: readonly Rule[], cursor?: string): Promise<CheckPage> {
    return checkScene(this.#editor(), this.#unloaded, layer, rules, cursor);
  }

  /** As if a teammate had saved them. */
  commit(changes: readonly Change[]): void {
    const commit = this.#head.peek() + 1;
    for (const change of changes) {
      const { op, layer, parents = [] } = change;
      const id = op === 'insert' ? ++this.#lastKey : change.id;
      const old = this.#unloaded.get(layer)?.find((each) => each.id === id);
      const geometry = op === 'delete' || change.geometry === undefined ? (old?.geometry ?? null) : change.geometry;
      const feature =
        op === 'delete' ? undefined : { geometry, properties: { ...old?.properties, ...change.properties } };
      this.#lineage.push(...parents.map((parent) => ({ layer, parent, id, commit })));
      this.#write(layer, id, feature, commit);
    }
    this.#head.value = commit;
  }

  #write(
    layer: string,
    id: FeatureId,
    values: Pick<Feature, 'geometry' | 'properties'> | undefined,
    version: number,
  ): void {
    const all = this.#unloaded.get(layer) ?? [];
    const feature = values && { ...values, id, version };
    const box = boundsOfAll([all.find((each) => each.id === id)?.geometry, feature?.geometry]);
    this.#places.push({ commit: version, layer, box: box ?? undefined });
    this.#unloaded.set(layer, [...all.filter((each) => each.id !== id), ...(feature ? [feature] : [])]);
    const store = this.#editor().features.of(layer);
    if (feature) store.put([feature]);
    else store.remove([id], version);
  }

  async pause(): Promise<void> {}

  async measureLayer(layer: string): Promise<LayerSize> {
    const { features } = await this.readPage(layer, { limit: Infinity });
    const boxes = features.map(({ geometry }) => geometry && bounds(geometry)).filter((box) => box !== null);
    return {
      featureCount: features.length,
      extent: unionOfAllBoxes(boxes),
      maxEdits: this.maxEdits,
    };
  }

  async readPage(layer: string, { limit, box, cursor }: PageRequest): Promise<FeaturePage> {
    if (this.offline) throw new Error('The server cannot be reached.');
    const all = this.#unloaded.get(layer) ?? [];
    const found = box ? all.filter(({ geometry }) => geometry && intersectsBox(geometry, box)) : all;
    const from = Number(cursor ?? 0);
    return {
      features: found.slice(from, from + limit),
      next: from + limit < found.length ? String(from + limit) : undefined,
    };
  }

  async save(layers: readonly string[]): Promise<boolean> {
    const { features, project, unfinished } = this.#editor();
    if (!(await unfinished.take(layers))) return false;
    const session = project.session.value;
    const pending = pendingChanges(session.fold, layers);
    if (this.offline || isRefusal(pending)) return false;
    const version = this.#head.peek() + 1;
    const keys: SavedKey[] = [];
    for (const { op, layer, id } of pending.changes) {
      const store = features.of(layer);
      const feature = store.get(id);
      const key = op === 'insert' ? ++this.#lastKey : id;
      if (op === 'insert') keys.push([layer, id, key, version]);
      this.#write(layer, key, feature, version);
    }
    this.#head.value = version;
    const stamp = { id: this.newId(), author: session.user, time: 0 };
    session.add([{ ...stamp, type: 'saved', edits: pending.edits, keys }]);
    return true;
  }
}
