import type { EditSession } from '@metes/buffer';
import type { Box } from '@metes/geometry';
import {
  type Access,
  type CrsDefinition,
  createTransform,
  editingRefusal,
  type Layer,
  type Role,
  type Transform,
} from '@metes/model';
import type { RuleProject } from '@metes/rules/binding';
import { computed, type ReadonlySignal, type Signal, signal } from '@preact/signals-core';

export interface ProjectOptions {
  readonly id: string;
  readonly role: Role;
  readonly mapCrs: string;
  /** Of the map and of every layer. */
  readonly crsDefinitions: readonly CrsDefinition[];
  /** The topmost first. */
  readonly layers: readonly Layer[];
  readonly session: EditSession;
}

interface Viewport {
  readonly box: Box;
  readonly unitsPerPixel: number;
}

/** What is open and how it is shown. The host may write any of the writable signals at any time. */
export class Project {
  readonly role: Signal<Role>;
  readonly access: ReadonlySignal<Access>;
  readonly mapCrs: Signal<string>;
  /** Add a definition before the layer or map CRS that needs it. */
  readonly crsDefinitions: Signal<readonly CrsDefinition[]>;
  readonly layers: Signal<readonly Layer[]>;
  readonly session: Signal<EditSession>;
  readonly activeLayerId: Signal<string | null>;
  readonly hiddenLayerIds = signal<ReadonlySet<string>>(new Set());
  readonly viewport = signal<Viewport>({ box: [0, 0, 0, 0], unitsPerPixel: 1 });
  readonly #opened = signal<ReadonlySet<string>>(new Set());
  readonly #transforms = new WeakMap<CrsDefinition, WeakMap<CrsDefinition, Transform>>();

  readonly activeLayer: ReadonlySignal<Layer | null> = computed(() => this.layer(this.activeLayerId.value) ?? null);

  /** Those with a geometry that are switched on, the topmost first. */
  readonly visibleLayers: ReadonlySignal<readonly Layer[]> = computed(() =>
    this.layers.value.filter(({ id, crs }) => crs !== null && !this.hiddenLayerIds.value.has(id)),
  );

  /** A layer drops out by itself when the user loses the right to edit it. */
  readonly editingLayers: ReadonlySignal<readonly Layer[]> = computed(() =>
    this.layers.value.filter((layer) => this.#opened.value.has(layer.id) && !editingRefusal(this.access.value, layer)),
  );

  constructor(options: ProjectOptions) {
    this.role = signal(options.role);
    this.access = computed(() => ({ project: options.id, username: options.session.user, role: this.role.value }));
    this.mapCrs = signal(options.mapCrs);
    this.crsDefinitions = signal(options.crsDefinitions);
    this.layers = signal(options.layers);
    this.session = signal(options.session);
    this.activeLayerId = signal(options.layers[0]?.id ?? null);
  }

  layer(id: string | null): Layer | undefined {
    return this.layers.value.find((layer) => layer.id === id);
  }

  isEditing(id: string): boolean {
    return this.editingLayers.value.some((layer) => layer.id === id);
  }

  /** The other layers of their transaction groups follow. Unsaved edits stay in the session either way. */
  setEditing(ids: readonly string[], editing: boolean): void {
    const groups = new Set(ids.map((id) => this.layer(id)?.transactionGroup).filter((group) => group != null));
    const grouped = this.layers.value.filter(({ transactionGroup: group }) => group !== null && groups.has(group));
    this.#opened.value = withMembers(this.#opened.peek(), [...ids, ...grouped.map(({ id }) => id)], editing);
  }

  setVisible(id: string, visible: boolean): void {
    this.hiddenLayerIds.value = withMembers(this.hiddenLayerIds.peek(), [id], !visible);
  }

  crs(code: string): CrsDefinition {
    const definition = this.crsDefinitions.value.find((each) => each.code === code);
    if (!definition) throw new Error(`The editor was given no definition of ${code}.`);
    return definition;
  }

  /** The same function for as long as both definitions stay, so it can key a cache. */
  transform(fromCode: string, toCode: string): Transform {
    const from = this.crs(fromCode);
    const to = this.crs(toCode);
    const known = this.#transforms.get(from) ?? new WeakMap<CrsDefinition, Transform>();
    const transform = known.get(to) ?? createTransform(from, to);
    this.#transforms.set(from, known.set(to, transform));
    return transform;
  }

  forRules(): RuleProject {
    const crs = (layer: Layer): string => layer.crs ?? this.mapCrs.value;
    return {
      layers: this.layers.value,
      crsOf: (layer) => this.crs(crs(layer)),
      transform: (from, to) => this.transform(crs(from), crs(to)),
    };
  }

  toMap(layer: Layer): Transform {
    return this.transform(layer.crs ?? this.mapCrs.value, this.mapCrs.value);
  }

  fromMap(layer: Layer): Transform {
    return this.transform(this.mapCrs.value, layer.crs ?? this.mapCrs.value);
  }

  /** In map units. */
  pixels(count: number): number {
    return count * this.viewport.value.unitsPerPixel;
  }
}

function withMembers(set: ReadonlySet<string>, members: readonly string[], present: boolean): ReadonlySet<string> {
  if (members.every((member) => set.has(member) === present)) return set;
  return new Set(present ? [...set, ...members] : [...set].filter((member) => !members.includes(member)));
}
