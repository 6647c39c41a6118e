import {
  type Command,
  type Editor,
  layerLayout,
  PathGesture,
  PointsGesture,
  type ToolCommand,
  toolCommand,
  vertexIn,
} from '@metes/editor';
import type { Proposal } from '@metes/edits/proposal';
import { type Geometry, type Kind, point } from '@metes/geometry';
import { defaultProperties, type Layer, type Properties } from '@metes/model';
import { activeLayer, cannotEdit, hasGeometry, holds } from '../requirements.ts';
import { freeGroundPreview } from './free-ground.ts';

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

/** Asks for the attributes and adds the feature. False if it was refused; cancelling the form is no refusal. */
async function addFeature(editor: Editor, geometry: Geometry | null, noun: string): Promise<boolean> {
  const layer = activeLayer(editor);
  const proposal = (properties: Properties): Proposal => ({
    label: `Add ${noun}`,
    changes: [{ op: 'insert', layer: layer.id, geometry, properties: leftToDatabase(layer, properties) }],
  });
  let properties = firstValues(editor, layer);
  if (!editor.settings.digitizing.value.suppressForm && layer.fields.some(({ readOnly }) => !readOnly)) {
    // Nobody should fill in a form for a shape that cannot be taken.
    if (!(await editor.edits.rehearse(() => proposal(properties)))) return false;
    const answer = await editor.host.ask('featureForm', { layer, id: null, properties });
    if (!answer) return true;
    properties = answer;
    lastEntered.set(editor, new Map(lastEntered.get(editor)).set(layer.id, answer));
  }
  return (await editor.edits.apply(() => proposal(properties))) !== null;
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
  },
];
