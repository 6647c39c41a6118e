import type { FormState, Stores, Wish } from '@metes/editor';
import {
  type Command,
  type Editor,
  fillIn,
  layerLayout,
  PathGesture,
  PointsGesture,
  type ToolCommand,
  toolCommand,
  vertexIn,
} from '@metes/editor';
import { formatWkt, type Geometry, type Kind, parseWkt, point } from '@metes/geometry';
import { defaultProperties, type Layer, type Properties } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { activeLayer, cannotEdit, hasGeometry, holds } from '../requirements.ts';
import { freeGroundPreview } from './free-ground.ts';
import { selectMade } from './select-made.ts';

const lastEntered = new WeakMap<Editor, Map<string, Properties>>();

function firstValues(editor: Editor, { id, fields }: Layer): Properties {
  const last = editor.settings.digitizing.value.reuseValues ? lastEntered.get(editor)?.get(id) : undefined;
  const isReusable = ([name]: [string, unknown]): boolean =>
    fields.some((field) => field.name === name && !field.unique && !field.readOnly);
  return { ...defaultProperties(fields), ...Object.fromEntries(Object.entries(last ?? {}).filter(isReusable)) };
}

/** Without the fields that the form leaves empty and the database fills in, as a null that is named stays null. */
function leftToDatabase({ fields }: Layer, properties: Properties): Properties {
  const filled = new Set(fields.filter(({ generatedDefault }) => generatedDefault).map(({ name }) => name));
  return Object.fromEntries(Object.entries(properties).filter(([name, value]) => value !== null || !filled.has(name)));
}

/** A feature that waits for its attributes. */
interface Newcomer {
  readonly wkt: string | null;
  readonly noun: string;
}

/** A shape that is fitted to its neighbours gets an intent, so that it can be fitted again when those change. */
function insertion(
  { edits }: Stores<'edits'>,
  layer: Layer,
  geometry: Geometry | null,
  noun: string,
  given: Properties,
): Wish {
  const label = `Add ${noun}`;
  const values = leftToDatabase(layer, given);
  const { topological, avoidOverlap } = edits.switches();
  if (geometry && topological.length + avoidOverlap.length > 0)
    return { ...edits.intent('addFeature', layer, [], { shape: formatWkt(geometry), values }), label };
  return { label, changes: [{ op: 'insert', layer: layer.id, geometry, properties: values }] };
}

function askAndAdd(editor: Editor, geometry: Geometry | null, noun: string, typed?: FormState['typed']): Promise<void> {
  const layer = activeLayer(editor);
  const subject: Newcomer = { wkt: geometry && formatWkt(geometry), noun };
  return fillIn(editor, {
    command: 'add-feature',
    layer: layer.id,
    label: `New feature in ${layer.name}`,
    subject,
    typed,
    ask: (draft) =>
      editor.host.ask('featureForm', { layer, id: null, properties: firstValues(editor, layer), geometry, draft }),
    async apply(answer) {
      lastEntered.set(editor, new Map(lastEntered.get(editor)).set(layer.id, answer));
      return selectMade(editor, await editor.edits.apply(() => insertion(editor, layer, geometry, noun, answer)));
    },
  });
}

/** Asks for the attributes and adds the feature. False if its shape was refused. */
async function addFeature(editor: Editor, geometry: Geometry | null, noun: string): Promise<boolean> {
  const layer = activeLayer(editor);
  const propose = (): Wish => insertion(editor, layer, geometry, noun, firstValues(editor, layer));
  if (editor.settings.digitizing.value.suppressForm || layer.fields.every(({ readOnly }) => readOnly)) {
    return selectMade(editor, await editor.edits.apply(propose));
  }
  // Nobody should fill in a form for a shape that cannot be taken.
  if (!(await editor.edits.rehearse(propose))) return false;
  await askAndAdd(editor, geometry, noun);
  return true;
}

function resumeForm(editor: Editor, state: unknown): Promise<void> {
  const { subject, typed } = state as Required<FormState<Newcomer>>;
  const geometry = subject.wkt === null ? null : parseWkt(subject.wkt);
  if (isRefusal(geometry)) throw new Error(geometry.reason);
  return askAndAdd(editor, geometry, subject.noun, typed);
}

function addTool(kind: Kind, icon: string, key: string): ToolCommand {
  return toolCommand({
    id: `add-${kind}`,
    name: `Add ${kind} feature`,
    keywords: 'capture draw new',
    icon,
    keys: [key],
    group: 'add',
    relevant: ({ project }) => holds(project.activeLayer.value, kind),
    blocked: (editor) => cannotEdit(editor, 'insert'),
    start(editor) {
      const add = (geometry: Geometry): Promise<boolean> => addFeature(editor, geometry, kind);
      if (kind !== 'point')
        return new PathGesture(editor, {
          kind,
          prompt: `Click the first point of the ${kind}.`,
          preview: kind === 'polygon' ? (geometry) => freeGroundPreview(editor, geometry) : undefined,
          done: add,
        });
      return new PointsGesture(editor, {
        prompts: ['Click to add a point.'],
        done: ([placed]) => add(point(vertexIn(editor, activeLayer(editor), placed), layerLayout(activeLayer(editor)))),
      });
    },
  });
}

const ADD_TOOLS = [
  addTool('polygon', 'pentagon', '3'),
  addTool('line', 'waypoints', '2'),
  addTool('point', 'map-pin-plus', '1'),
];

const addRecord: Command = {
  id: 'add-record',
  name: 'Add record',
  keywords: 'new row',
  icon: 'list-plus',
  group: 'add',
  relevant: (editor) => editor.project.activeLayer.value !== null && !hasGeometry(editor),
  blocked: (editor) => cannotEdit(editor, 'insert'),
  run: (editor) => addFeature(editor, null, 'record'),
};

/** The tool that adds what the active layer holds; for mixed types, polygons. */
export function addToolFor(editor: Editor): ToolCommand | undefined {
  return ADD_TOOLS.find((tool) => tool.relevant?.(editor));
}

export const ADD_COMMANDS: readonly Command[] = [
  ...ADD_TOOLS.toReversed(),
  addRecord,
  {
    id: 'add-feature',
    name: 'Add feature',
    icon: 'plus',
    keys: ['N', 'Ctrl+.'],
    blocked: (editor) => cannotEdit(editor, 'insert'),
    run: (editor) => (addToolFor(editor) ?? addRecord).run(editor),
    resume: resumeForm,
  },
];
