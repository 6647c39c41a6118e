import { EditSession } from '@metes/buffer';
import { formatWkt, type Position } from '@metes/geometry';
import type { Feature, Role } from '@metes/model';
import type { Command } from '../command.ts';
import { createEditor, type Editor } from '../editor.ts';
import type { KeyInput, Modifiers, PointerInput } from '../input/events.ts';
import type { Overlay } from '../overlay.ts';
import type { DigitizingSettings } from '../settings/digitizing-settings.ts';
import type { SnappingSettings } from '../settings/snapping-settings.ts';
import { SCENE_CRS, SCENE_CRS_DEFINITIONS, type SceneLayer, sceneFeatures, sceneLayer } from './scene.ts';
import { SceneHost } from './scene-host.ts';

export { geometryOf, type SceneLayer } from './scene.ts';

export interface Scene {
  /** The first is active. All start in edit mode, unless `editing` is false. */
  readonly layers: Readonly<Record<string, SceneLayer>>;
  readonly editing?: boolean;
  readonly role?: Role;
  readonly mapCrs?: string;
  /** At the default of 0.02, snapping reaches 0.24 map units and the view spans 100 around `center`. */
  readonly unitsPerPixel?: number;
  readonly center?: Position;
  readonly snapping?: Partial<SnappingSettings>;
  readonly digitizing?: Partial<DigitizingSettings>;
}

type Manner = Partial<Modifiers & Pick<PointerInput, 'button' | 'device'>>;

const HALF_VIEW_PIXELS = 2500;

/** Works an editor as a user would. Steps chain, each waits for the work of the last, and `await` waits for all. */
export class Driver implements PromiseLike<void> {
  readonly editor: Editor;
  readonly host: SceneHost;
  /** Whether the editor kept the latest press or key from the map. */
  consumed = false;
  #queue: Promise<void> = Promise.resolve();
  #time = 0;
  #at: Position = [0, 0];

  constructor(commands: readonly Command[], scene: Scene) {
    const layers = Object.entries(scene.layers);
    const stored = new Map(layers.map(([id, layer]) => [id, sceneFeatures(layer)]));
    this.host = new SceneHost(() => this.editor, stored);
    this.editor = createEditor({
      id: 'scene',
      host: this.host,
      commands,
      role: scene.role ?? 'editor',
      mapCrs: scene.mapCrs ?? SCENE_CRS,
      crsDefinitions: SCENE_CRS_DEFINITIONS,
      layers: layers.map(([id, layer]) => sceneLayer(id, layer)),
      session: new EditSession({ owner: 'me', user: 'me', newId: this.host.newId, head: () => this.host.head() }),
      snappingSettings: scene.snapping,
      digitizingSettings: scene.digitizing,
    });
    for (const [id, { features = [] }] of layers)
      this.editor.features.of(id).put(stored.get(id)?.slice(0, features.length) ?? []);
    this.editor.project.setEditing([...stored.keys()], scene.editing ?? true);
    this.look(scene.center ?? [0, 0], scene.unitsPerPixel ?? 0.02);
  }

  // biome-ignore lint/suspicious/noThenProperty: awaiting a chain of steps is what it is for
  then<A = void, B = never>(
    resolved?: ((value: undefined) => A | PromiseLike<A>) | null,
    rejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    return this.#queue.then(() => undefined).then(resolved, rejected);
  }

  /** Takes effect at once. */
  look([x, y]: Position, unitsPerPixel: number): void {
    const half = HALF_VIEW_PIXELS * unitsPerPixel;
    this.editor.project.viewport.value = { box: [x - half, y - half, x + half, y + half], unitsPerPixel };
  }

  step(act: (editor: Editor) => unknown): this {
    this.#queue = this.#queue.then(async () => {
      this.#time += 1000;
      await act(this.editor);
      await this.editor.tasks.idle();
    });
    return this;
  }

  run(commandId: string): this {
    return this.step(({ commands }) => commands.run(commandId));
  }

  activate(layerId: string): this {
    return this.step(({ project }) => {
      project.activeLayerId.value = layerId;
    });
  }

  /** Sets the answer to the next dialog; null cancels it. */
  answer(answer: unknown): this {
    return this.step(() => this.host.answers.push(answer));
  }

  /** Like `Shift+R` or `Enter`. */
  key(name: string, manner: Pick<KeyInput, 'repeat' | 'elsewhere'> = {}): this {
    const parts = name.split('+');
    const held = { ctrl: parts.includes('Ctrl'), alt: parts.includes('Alt'), shift: parts.includes('Shift') };
    return this.step(({ input }) => {
      this.consumed = input.key({ key: parts[parts.length - 1], ...held, ...manner });
      input.modifiers({ ctrl: false, alt: false, shift: false });
    });
  }

  move(x: number, y: number, manner: Manner = {}): this {
    return this.step(() => this.#send('move', [x, y], manner));
  }

  click(x: number, y: number, manner: Manner = {}): this {
    return this.step(() => this.#press([[x, y]], manner));
  }

  clicks(...positions: readonly Position[]): this {
    for (const [x, y] of positions) this.click(x, y);
    return this;
  }

  doubleClick(x: number, y: number, manner: Manner = {}): this {
    return this.click(x, y, manner).step(() => {
      this.#time -= 900;
      this.#press([[x, y]], manner);
    });
  }

  /** By default where the pointer is. */
  rightClick(x?: number, y?: number): this {
    return this.step(() => this.#press([[x ?? this.#at[0], y ?? this.#at[1]]], { button: 'right' }));
  }

  /** Presses at the first position and lets go at the last. */
  drag(path: readonly Position[], manner: Manner = {}): this {
    return this.step(() => this.#press(path, manner));
  }

  /** As the user sees them: stored ones in key order, then new ones. By default of the active layer. */
  features(layerId = this.editor.project.activeLayerId.value ?? ''): Feature[] {
    const rank = ({ id }: Feature): number => (typeof id === 'number' ? id : 1e9 + Number(id.replace(/\D/g, '')));
    return this.editor.features
      .of(layerId)
      .all()
      .sort((a, b) => rank(a) - rank(b));
  }

  wkt(layerId?: string): (string | null)[] {
    return this.features(layerId).map(({ geometry }) => geometry && formatWkt(geometry));
  }

  /** The labels of the unsaved edits, one per undo step. */
  edits(): string[] {
    return this.editor.project.session.value.edits().map(({ label }) => label);
  }

  /** Those of one role, or of the type `snap` or `label`. */
  overlays(roleOrType: string): Overlay[] {
    const { backdrop, overlays } = this.editor.display;
    return [...backdrop.value, ...overlays.value].filter(
      (each) => ('role' in each ? each.role : each.type) === roleOrType,
    );
  }

  markers(role: string): Position[] {
    return this.overlays(role).flatMap((each) => (each.type === 'markers' ? each.positions : []));
  }

  #press(path: readonly Position[], manner: Manner): void {
    if (manner.device !== 'touch') this.#send('move', path[0], manner);
    this.consumed = this.#send('down', path[0], manner);
    for (const position of path.slice(1)) this.#send('move', position, manner);
    this.#send('up', path[path.length - 1], manner);
  }

  #send(type: PointerInput['type'], position: Position, manner: Manner): boolean {
    const { unitsPerPixel } = this.editor.project.viewport.value;
    const pixel = [position[0] / unitsPerPixel, -position[1] / unitsPerPixel] as const;
    const plain = { shift: false, ctrl: false, alt: false, button: 'left', device: 'mouse' } as const;
    this.#at = position;
    return this.editor.input.pointer({ ...plain, ...manner, type, position, pixel, time: this.#time });
  }
}
