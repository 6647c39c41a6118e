import { type Command, type Editor, STRAIGHT, type Technique } from '@metes/editor';
import { addToolFor } from '../add/add-feature.ts';
import { cannotEdit, holds } from '../requirements.ts';
import * as circles from './circles.ts';
import { ARC, ARC_BY_RADIUS, STREAM } from './curves.ts';
import * as ellipses from './ellipses.ts';
import * as rectangles from './rectangles.ts';
import * as regular from './regular-polygons.ts';

const KEYWORDS = new Map([
  [ARC, 'arc digitize with curve'],
  [ARC_BY_RADIUS, 'arc curve'],
  [STREAM, 'freehand'],
  [circles.CIRCLE_FROM_CENTER, 'draw shape digitizing radius'],
]);

const isDrawing = ({ tools }: Editor): boolean => tools.tool.value.draws === true;

/** Changes how the active tool draws. If that tool draws nothing, it starts adding a feature. */
function techniqueCommand(
  id: string,
  name: string,
  icon: string,
  technique: Technique,
  keys?: readonly string[],
): Command {
  const active = (editor: Editor): boolean => isDrawing(editor) && editor.drawing.technique.value === technique;
  return {
    id,
    name,
    icon,
    keys,
    keywords: KEYWORDS.get(technique) ?? (technique.whole ? 'draw shape digitizing' : undefined),
    group: technique === STRAIGHT ? undefined : 'shapes',
    active,
    relevant: (editor) => isDrawing(editor) || holds(editor.project.activeLayer.value, 'line', 'polygon'),
    blocked(editor) {
      if (!isDrawing(editor)) return cannotEdit(editor, 'insert');
      const sketching = !editor.drawing.technique.value.whole && editor.placing.nextPoint.value?.sketch;
      return technique.whole && sketching ? 'Finish or cancel the sketch before drawing a shape.' : null;
    },
    run(editor) {
      const tool = !isDrawing(editor) && addToolFor(editor);
      editor.drawing.technique.value = active(editor) && !technique.whole ? STRAIGHT : technique;
      if (tool) editor.tools.activate(tool);
    },
  };
}

const TECHNIQUES: readonly Parameters<typeof techniqueCommand>[] = [
  ['segments', 'Digitize with segment', 'slash', STRAIGHT, ['L']],
  ['arc', 'Add circular string', 'spline', ARC, ['G']],
  ['arc-radius', 'Add circular string by radius', 'radius', ARC_BY_RADIUS, ['Shift+G']],
  ['stream', 'Stream digitizing', 'signature', STREAM, ['R']],
  ['circle-2-points', 'Add circle from 2 points', 'diameter', circles.CIRCLE_FROM_2_POINTS],
  ['circle-3-points', 'Add circle from 3 points', 'circle', circles.CIRCLE_FROM_3_POINTS],
  ['circle-center', 'Add circle from center and a point', 'circle-dot', circles.CIRCLE_FROM_CENTER],
  ['circle-3-tangents', 'Add circle from 3 tangents', 'triangle', circles.CIRCLE_FROM_3_TANGENTS],
  ['circle-2-tangents', 'Add circle from 2 tangents and a point', 'tangent', circles.CIRCLE_FROM_2_TANGENTS],
  ['rectangle-extent', 'Add rectangle from extent', 'rectangle-horizontal', rectangles.RECTANGLE_FROM_EXTENT],
  ['rectangle-center', 'Add rectangle from center and a point', 'square-dot', rectangles.RECTANGLE_FROM_CENTER],
  ['rectangle-distance', 'Add rectangle from 3 points (distance)', 'diamond', rectangles.RECTANGLE_BY_DISTANCE],
  [
    'rectangle-projected',
    'Add rectangle from 3 points (projected)',
    'diamond-minus',
    rectangles.RECTANGLE_BY_PROJECTION,
  ],
  [
    'ellipse-center-2-points',
    'Add ellipse from center and 2 points',
    'ellipse',
    ellipses.ELLIPSE_FROM_CENTER_AND_2_POINTS,
  ],
  ['ellipse-center', 'Add ellipse from center and a point', 'circle-dot-dashed', ellipses.ELLIPSE_FROM_CENTER],
  ['ellipse-extent', 'Add ellipse from extent', 'scan', ellipses.ELLIPSE_FROM_EXTENT],
  ['ellipse-foci', 'Add ellipse from foci', 'orbit', ellipses.ELLIPSE_FROM_FOCI],
  ['regular-2-points', 'Add regular polygon from 2 points', 'hexagon', regular.POLYGON_FROM_2_POINTS],
  ['regular-center-side', 'Add regular polygon from center and a point', 'bolt', regular.POLYGON_FROM_CENTER_AND_SIDE],
  [
    'regular-center-corner',
    'Add regular polygon from center and a corner',
    'octagon',
    regular.POLYGON_FROM_CENTER_AND_CORNER,
  ],
];

export const SHAPE_COMMANDS: readonly Command[] = TECHNIQUES.map((row) => techniqueCommand(...row));
