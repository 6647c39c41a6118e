import type { NewLayer } from '@metes/api/layers';
import type { EditEntry } from '@metes/buffer';
import { type Geometry, moveVertex, translate } from '@metes/geometry';
import { type Change, draftId, type Feature } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import type { Teammate } from './teammate.ts';

/** Each edit adds a row with its own name to both of these, which shows where it went and that it went whole. */
export const WITNESSES = ['first', 'second'];

export const SIMULATED_LAYERS: NewLayer[] = [
  {
    id: 'parcels',
    geometryType: 'POLYGON',
    fields: [
      { name: 'name', type: 'text' },
      { name: 'note', type: 'text' },
    ],
  },
  ...WITNESSES.map((id): NewLayer => ({ id, geometryType: null, fields: [{ name: 'name', type: 'text' }] })),
];

/** Five people doing random things, with a record of what they did. */
export class Simulation {
  readonly edits: EditEntry[] = [];
  /** The edits that someone has asked to be gone. */
  readonly takenBack = new Set<string>();
  readonly #discarded = new Set<string>();
  readonly #team: readonly Teammate[];
  readonly #restart: () => Promise<void>;
  readonly #saves: Promise<unknown>[] = [];
  #state: number;

  constructor(seed: number, team: readonly Teammate[], restart: () => Promise<void>) {
    this.#state = seed;
    this.#team = team;
    this.#restart = restart;
  }

  async step(): Promise<void> {
    const teammate = this.#pick(this.#team);
    const actions: [weight: number, act: () => unknown][] = [
      [80, () => this.#edit(teammate)],
      [16, () => this.#stepThrough(teammate.session.undo(), true)],
      [10, () => this.#stepThrough(teammate.session.redo(), false)],
      [8, () => this.#restore(teammate)],
      [3, () => this.#rollBack(teammate)],
      [16, () => this.#save(teammate)],
      [12, () => teammate.delay()],
      [12, () => teammate.release()],
      [8, () => teammate.disconnect()],
      [4, () => teammate.reload()],
      [16, () => teammate.connect()],
      [14, () => teammate.settle()],
      [1, () => this.#restart()],
    ];
    await this.#pick(actions.flatMap(([weight, act]) => Array.from({ length: weight }, () => act)))();
    if (this.#random() < 0.5) await new Promise((resolve) => setTimeout(resolve, this.#random() * 4));
  }

  /** Gives the statuses of the saves that were answered. */
  async finish(): Promise<unknown[]> {
    const statuses = await Promise.all(this.#saves);
    for (const teammate of [...this.#team, ...this.#team, ...this.#team]) await teammate.settle();
    return statuses.flat();
  }

  /** Mulberry32. */
  #random(): number {
    this.#state = (this.#state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 15), this.#state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  #pick<T>(items: readonly T[]): T {
    return items[Math.floor(this.#random() * items.length)];
  }

  #changesTo({ id, geometry }: Feature, name: string): Change[] {
    const target = { op: 'update', layer: 'parcels', id } as const;
    const shape = geometry as Geometry;
    const vertex = Math.floor(this.#random() * 4);
    const [x, y] = shape.parts[0].paths[0].points[vertex];
    const moved = moveVertex(shape, vertex, [x + this.#random() - 0.5, y + this.#random() - 0.5]) as Geometry;
    const piece = { op: 'insert', layer: 'parcels', id: draftId(`piece-${name}`), properties: { name } } as const;
    return this.#pick<Change[]>([
      [{ ...target, properties: { name } }],
      [{ ...target, properties: { name } }],
      [{ ...target, properties: { note: name } }],
      [{ ...target, geometry: moved }],
      [{ ...target, geometry: moved }],
      [
        { ...target, geometry: moved, properties: { name } },
        { ...piece, geometry: translate(shape, 20, 0) as Geometry },
      ],
      [
        { ...target, op: 'delete' },
        { ...piece, geometry: shape },
      ],
    ]);
  }

  #edit(teammate: Teammate): void {
    const name = `edit-${this.edits.length}`;
    const parcel: Feature | undefined = this.#pick(teammate.features('parcels').slice(-4));
    const witnesses = WITNESSES.map(
      (layer): Change => ({ op: 'insert', layer, id: draftId(name), geometry: null, properties: { name } }),
    );
    this.edits.push(teammate.edit(name, ...(parcel ? this.#changesTo(parcel, name) : []), ...witnesses));
  }

  #stepThrough(edit: ReturnType<Teammate['session']['undo']>, back: boolean): void {
    if (isRefusal(edit)) return;
    if (back) this.takenBack.add(edit.id);
    else if (!this.#discarded.has(edit.id)) this.takenBack.delete(edit.id);
  }

  #restore({ session }: Teammate): void {
    const own = session.setAside().filter(({ edit }) => edit.author === session.user);
    if (own.length > 0) session.restore(this.#pick(own).edit.id);
  }

  #rollBack({ session }: Teammate): void {
    for (const { id, author } of session.edits()) {
      if (author === session.user || session.user === session.owner)
        for (const set of [this.takenBack, this.#discarded]) set.add(id);
    }
    session.rollBack(WITNESSES);
  }

  /** Not awaited, so that edits race with it. A restart may cut it off. */
  #save(teammate: Teammate): void {
    const saving = teammate.save({ onConflict: this.#pick(['overwrite', 'overwrite', 'reject'] as const) });
    this.#saves.push(
      saving.then(
        ({ status, body }) => (status === 200 ? 'saved' : (body.code ?? [])),
        () => [],
      ),
    );
  }
}
