import type { EditEntry } from '@metes/buffer';
import { layersOf } from '@metes/buffer';
import type { Change, Feature, Layer } from '@metes/model';
import { draftId } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import { isRefusal } from '@metes/refusals';
import type { Random } from '../random.ts';
import type { Teammate } from '../teammate.ts';
import { newCorner, shapeOfSlots, slotsOf, tagPrefix } from './layers.ts';
import type { Meaning, MeantEdit, Slots } from './reference.ts';

export interface RecordedEdit extends MeantEdit {
  readonly layers: readonly string[];
  /** What its author last asked for. */
  wish: 'stand' | 'undone' | 'discarded';
}

interface Planned {
  readonly change: Change;
  readonly meaning: Meaning;
}

/** After a rename, the features can arrive before the layer does. Their values are then still in their places. */
function namedAsIn({ properties }: Feature, layer: Layer): Layer {
  const names = Object.keys(properties);
  const fields = layer.fields.map((field, at) => (names.includes(field.name) ? field : { ...field, name: names[at] }));
  return { ...layer, fields };
}

/** What people do in their edit sessions, with a record of what they meant. An edit is known by its label. */
export class Work {
  readonly edits = new Map<string, RecordedEdit>();
  readonly #random: Random;
  #serial = 0;

  constructor(random: Random) {
    this.#random = random;
  }

  /** Also for the layers' first features. */
  planInsert(layer: Layer): Planned {
    const tag = `${tagPrefix(layer)}${++this.#serial}`;
    const corners = [0, 1, 2, 3].map((at) => [`corner${at}`, newCorner(at, this.#serial)]);
    const sets: Slots = { text0: `${tag}-0`, text1: `${tag}-1`, ...Object.fromEntries(corners) };
    const properties = { tag, [layer.fields[0].name]: sets.text0, [layer.fields[1].name]: sets.text1 };
    return {
      change: { op: 'insert', layer: layer.id, id: draftId(tag), geometry: shapeOfSlots(sets), properties },
      meaning: { tag, op: 'insert', sets, saw: {} },
    };
  }

  edit(teammate: Teammate): void {
    const random = this.#random;
    const first = random.pick([...teammate.layers, ...teammate.layers.filter(({ id }) => id === 'parcels')]);
    const second = random.next() < 0.2 ? random.pick(teammate.layers.filter((layer) => layer !== first)) : undefined;
    const planned = [first, second].flatMap((layer) => (layer ? this.#plan(teammate, layer) : []));
    const label = `edit-${this.edits.size}`;
    const entry = teammate.tryEdit(label, ...planned.map(({ change }) => change));
    if (!entry || isRefusal(entry)) return;
    const meanings = planned.map(({ meaning }) => meaning);
    this.edits.set(label, { author: entry.author, meanings, layers: layersOf(entry), wish: 'stand' });
  }

  undo({ session }: Teammate): void {
    this.#wish(session.undo(), 'undone');
  }

  redo({ session }: Teammate): void {
    this.#wish(session.redo(), 'stand');
  }

  restore({ session }: Teammate): void {
    const aside = this.#random.pick(session.setAside().filter(({ edit }) => edit.author === session.user));
    const recorded = aside && this.edits.get(aside.edit.label);
    if (!recorded) return;
    recorded.isRestored = true;
    session.restore(aside.edit.id);
  }

  rollBack({ session, layers }: Teammate): void {
    const linked = session.linkedLayers([this.#random.pick(layers)?.id], layers);
    for (const edit of session.edits()) {
      if (edit.author === session.user && layersOf(edit).some((id) => linked.includes(id)))
        this.#wish(edit, 'discarded');
    }
    session.rollBack(linked);
  }

  #wish(edit: EditEntry | Refusal, wish: RecordedEdit['wish']): void {
    const recorded = isRefusal(edit) ? undefined : this.edits.get(edit.label);
    if (recorded && recorded.wish !== 'discarded') recorded.wish = wish;
  }

  #plan(teammate: Teammate, layer: Layer): Planned[] {
    const random = this.#random;
    const feature = random.pick(teammate.features(layer.id).slice(-3));
    if (!feature) return [this.planInsert(layer)];
    const target = { layer: layer.id, id: feature.id };
    const stored = teammate.stored(layer.id).find(({ id }) => id === feature.id);
    const seen = {
      tag: String(feature.properties.tag),
      saw: slotsOf(namedAsIn(feature, layer), feature),
      under: stored && slotsOf(layer, stored),
    };
    const text = (): Planned => {
      const at = random.pick([0, 0, 1]);
      const value = `text-${++this.#serial}`;
      const change = { op: 'update', ...target, properties: { [layer.fields[at].name]: value } } as const;
      return { change, meaning: { ...seen, op: 'update', sets: { [`text${at}`]: value } } };
    };
    const corner = (): Planned => {
      const at = random.pick([0, 1, 1, 2, 3]);
      const sets = { [`corner${at}`]: newCorner(at, ++this.#serial) };
      return {
        change: { op: 'update', ...target, geometry: shapeOfSlots({ ...seen.saw, ...sets }) },
        meaning: { ...seen, op: 'update', sets },
      };
    };
    const remove = (): Planned => ({
      change: { op: 'delete', ...target },
      meaning: { ...seen, op: 'delete', sets: {} },
    });
    const insert = (): Planned => this.planInsert(layer);
    const parts = random.weighted([
      [5, [text]],
      [4, [corner]],
      [1, [corner, insert]],
      [1, [remove, insert]],
      [1, [remove]],
      [1, [insert]],
    ]);
    return parts.map((part) => part());
  }
}
