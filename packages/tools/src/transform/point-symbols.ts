import type { Stores } from '@metes/editor';
import {
  Amount,
  type Carried,
  CarryGesture,
  type Command,
  FREE_POINT,
  type Placed,
  type Pointer,
  shapeOverlay,
  toolCommand,
} from '@metes/editor';
import { boxAround, distance, leastBy, lineString, type Position, point, rotate } from '@metes/geometry';
import {
  type Feature,
  type Field,
  formatValue,
  isHiddenByStyle,
  type Layer,
  parseTypedValue,
  propertyOf,
} from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { activeLayer, cannotEdit, holdsKinds } from '../requirements.ts';
import { azimuth, inSteps, withinTurn } from './angles.ts';

const CTRL_STEP_DEGREES = 15;
const ARROW_PIXELS = 48;
/** How far from its point a symbol is looked for. */
const SEARCH_PIXELS = 300;

const ON_SCREEN = { ...FREE_POINT, unsnapped: true };

type Binding = 'rotationField' | 'offsetField';

/** A field that tells features apart is never written over. */
function boundField(layer: Layer, binding: Binding): Field | undefined {
  return layer.fields.find(({ name, unique, readOnly }) => name === layer.style?.[binding] && !unique && !readOnly);
}

/** A feature, and the places on the map of its point and of its symbol. */
interface PointSymbol {
  readonly feature: Feature;
  readonly at: Position;
  readonly drawn: Position;
}

function symbolAt(editor: Stores<'features' | 'project'>, pointer: Pointer): PointSymbol | null {
  const { project, features } = editor;
  const layer = activeLayer(editor);
  const store = features.of(layer.id);
  const symbols = store.inMapBox(boxAround(pointer.position, project.pixels(SEARCH_PIXELS))).flatMap((feature) => {
    const offset = formatValue(propertyOf(feature.properties, layer.style?.offsetField ?? ''));
    const [right = 0, down = 0] = offset.split(',').map((text) => project.pixels(Number(text) || 0));
    const parts = isHiddenByStyle(layer.style, feature.properties) ? [] : (store.mapGeometry(feature)?.parts ?? []);
    return parts.flatMap(({ kind, paths }): PointSymbol[] => {
      const [[x, y]] = paths[0].points;
      return kind === 'point' ? [{ feature, at: [x, y], drawn: [x + right, y - down] }] : [];
    });
  });
  const away = ({ at, drawn }: PointSymbol): number =>
    Math.min(distance(at, pointer.position), distance(drawn, pointer.position));
  const nearest = leastBy(symbols, away);
  return nearest && away(nearest) <= project.pixels(14) ? nearest : null;
}

function setValue(
  editor: Stores<'edits' | 'project'>,
  label: string,
  { id }: Feature,
  field: Field,
  text: string,
): Promise<unknown> {
  const layer = activeLayer(editor).id;
  const checked = parseTypedValue(field, text);
  return editor.edits.apply(() =>
    isRefusal(checked)
      ? checked
      : { label, changes: [{ op: 'update', layer, id, properties: { [field.name]: checked.value } }] },
  );
}

function turning(
  editor: Stores<'edits' | 'placing' | 'project'>,
  { feature, drawn }: PointSymbol,
  field: Field,
): Carried {
  const step = (): number => (editor.placing.pointer.value.ctrl ? CTRL_STEP_DEGREES : 1);
  const amount = new Amount('Rotation', '°', (to) => withinTurn(inSteps(azimuth(drawn, to.map), step())));
  return {
    nextPoint: ON_SCREEN,
    hint: 'Point the arrow and click, or type the angle and press Enter. Ctrl turns in steps of 15°.',
    amount,
    preview(to) {
      const size = editor.project.pixels(ARROW_PIXELS);
      const at = (x: number, y: number): Position => [drawn[0] + x * size, drawn[1] + y * size];
      const arrow = lineString([drawn, at(0, 1), at(-0.15, 0.75), at(0, 1), at(0.15, 0.75)]);
      return [
        ...shapeOverlay('rubberBand', rotate(arrow, amount.at(to), drawn)),
        { type: 'label', position: to.map, lines: [`${amount.text(to)}°`] },
      ];
    },
    drop: (to) => setValue(editor, 'Rotate point symbol', feature, field, String(withinTurn(amount.at(to)))),
  };
}

function shifting(editor: Stores<'edits' | 'project'>, { feature, at }: PointSymbol, field: Field): Carried {
  const text = ({ map }: Placed): string =>
    [map[0] - at[0], at[1] - map[1]].map((units) => Math.round(units / editor.project.pixels(1))).join(',');
  return {
    nextPoint: ON_SCREEN,
    hint: 'Click where the symbol is to be drawn.',
    preview: (to) => [
      ...shapeOverlay('guide', lineString([at, to.map])),
      ...shapeOverlay('preview', point(to.map)),
      { type: 'label', position: to.map, lines: [`${text(to)} px`] },
    ],
    drop: (to) => setValue(editor, 'Offset point symbol', feature, field, text(to)),
  };
}

function symbolTool(verb: string, noun: string, icon: string, binding: Binding, pickUp: typeof turning): Command {
  return toolCommand({
    id: `${verb.toLowerCase()}-symbols`,
    name: `${verb} point symbols`,
    icon,
    group: 'transform',
    relevant: holdsKinds('point'),
    blocked: (editor) =>
      cannotEdit(editor, 'updateAttributes') ??
      (boundField(activeLayer(editor), binding) ? null : `Choose a field for the ${noun} in the layer's style first.`),
    start: (editor) =>
      new CarryGesture(editor, {
        prompt: `Click or drag a symbol to ${verb.toLowerCase()} it.`,
        pickUp(pointer) {
          const symbol = symbolAt(editor, pointer);
          const field = boundField(activeLayer(editor), binding);
          return symbol && field ? pickUp(editor, symbol, field) : null;
        },
      }),
  });
}

export const POINT_SYMBOL_COMMANDS: readonly Command[] = [
  symbolTool('Rotate', 'rotation', 'navigation', 'rotationField', turning),
  symbolTool('Offset', 'offset', 'move-up-right', 'offsetField', shifting),
];
