import type { Stores } from '@metes/editor';
import { type ChoiceOption, layerLayout } from '@metes/editor';
import { holdsSeveralParts, largestFirst } from '@metes/edits/feature-changes';
import { hasPolygon } from '@metes/edits/tolerance';
import {
  type Box,
  bounds,
  deleteHoles,
  type Geometry,
  growBox,
  hasZ,
  removeDuplicateVertices,
  type SnapToOptions,
  snapToGeometries,
} from '@metes/geometry';
import {
  boundsOfFeatures,
  type Feature,
  type FeatureId,
  type Layer,
  transformBox,
  transformGeometry,
} from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { groundUnit, layerUnit } from '../layer-units.ts';
import { choiceOption, inUnit, numberOption, toggleOption } from '../options.ts';
import { type Algorithm, ANY_KIND, byTool, forKinds, onGround, type Processor } from './algorithm.ts';

const SPACING = numberOption('grid-spacing', 'Grid spacing', 1, { min: 1e-12 });
const REPEAT_TOLERANCE = numberOption('duplicates-tolerance', 'Tolerance', 0, { min: 0 });
const COMPARES_Z = toggleOption('duplicates-z', 'Keep those that differ in Z', true);
const HOLE_AREA = numberOption('holes-area', 'Only those smaller than', 0, { min: 0 });
const SNAP_TOLERANCE = numberOption('snap-to-tolerance', 'Tolerance', 1, { min: 0 });
const BEHAVIOR = choiceOption('snap-to-behavior', 'Behavior', {
  vertex: 'Prefer vertices, and add vertices where needed',
  closest: 'Prefer the closest point, and add vertices where needed',
  vertexOnly: 'Prefer vertices, and add none',
  closestOnly: 'Prefer the closest point, and add none',
  ends: 'Move only the ends of lines',
});

function referenceOption({ project }: Stores<'project'>, layer: Layer): ChoiceOption {
  const others = project.layers.value.filter(({ id, crs }) => crs !== null && id !== layer.id);
  const choices = [...others, layer].map(({ id, name }) => ({ value: id, label: name }));
  return { id: 'snap-to-layer', label: 'Reference layer', type: 'choice', default: choices[0].value, choices };
}

function snappingToLayer(
  editor: Stores<'edits' | 'features' | 'project' | 'reader' | 'selection' | 'settings'>,
  layer: Layer,
): Processor {
  const { settings, project, features, selection } = editor;
  const reference = project.layer(settings.option(referenceOption(editor, layer))) ?? layer;
  const tolerance = settings.option(SNAP_TOLERANCE);
  const behavior = settings.option(BEHAVIOR);
  const options: SnapToOptions = {
    prefer: behavior.startsWith('closest') ? 'closest' : 'vertex',
    addsVertices: !behavior.endsWith('Only'),
    endsOnly: behavior === 'ends',
  };
  const { transform } = editor.edits.surroundings();
  const around = (box: Box | null): Box | null =>
    box && transformBox(growBox(box, tolerance), transform(layer, reference));
  // Within one layer a feature meets the others where they have gone, or two neighbours would swap places.
  const moved = new Map<FeatureId, Geometry>();
  const selected = new Set(selection.ids(layer.id));
  // A polygon that bent to a corner whose turn is still to come would keep that bend when the corner leaves.
  const waits = ({ id, geometry }: Feature): boolean =>
    options.addsVertices === true && hasPolygon(geometry) && (selected.size === 0 || selected.has(id));
  const ownNeighbour = (other: Feature): Geometry | [] =>
    moved.get(other.id) ?? (waits(other) ? null : other.geometry) ?? [];
  return {
    prepare(some) {
      const box = around(boundsOfFeatures(some));
      return editor.reader.load(box ? [{ layer: reference.id, box }] : []);
    },
    change(geometry, { id }) {
      const box = around(bounds(geometry));
      const near = (box ? features.of(reference.id).inLayerBox(box) : []).flatMap((other) => {
        if (reference.id === layer.id) return other.id === id ? [] : ownNeighbour(other);
        return (other.geometry && transformGeometry(other.geometry, transform(reference, layer))) ?? [];
      });
      const snapped = snapToGeometries(geometry, near, tolerance, options);
      moved.set(id, isRefusal(snapped) ? geometry : snapped);
      return snapped;
    },
  };
}

export const CLEANING_ALGORITHMS: readonly Algorithm[] = [
  {
    id: 'snap-to-grid',
    name: 'Snap points to grid',
    icon: 'grid-3x3',
    about: 'Rounds x and y of every vertex to a grid.',
    fits: ANY_KIND,
    options: (editor, layer) => inUnit(layerUnit(editor, layer), SPACING),
    start: (editor, layer) => byTool(editor, layer, 'snapToGrid', { spacing: editor.settings.option(SPACING) }),
  },
  {
    id: 'snap-to-layer',
    name: 'Snap geometries to layer',
    icon: 'magnet',
    about: 'Moves vertices onto the features of a layer that are within a tolerance.',
    fits: ANY_KIND,
    options: (editor, layer) => [
      referenceOption(editor, layer),
      ...inUnit(layerUnit(editor, layer), SNAP_TOLERANCE),
      BEHAVIOR,
    ],
    start: snappingToLayer,
  },
  {
    id: 'fix',
    name: 'Fix geometries',
    icon: 'wrench',
    about: 'Repairs invalid geometries, and leaves valid ones alone.',
    fits: forKinds('line', 'polygon'),
    start: (editor, layer) => byTool(editor, layer, 'makeValid', {}),
  },
  {
    id: 'remove-duplicates',
    name: 'Remove duplicate vertices',
    icon: 'copy-minus',
    about: 'Removes each vertex that is within a tolerance of the one before it.',
    fits: forKinds('line', 'polygon'),
    options: (editor, layer) => [
      ...inUnit(groundUnit(editor, layer), REPEAT_TOLERANCE),
      ...(hasZ(layerLayout(layer)) ? [COMPARES_Z] : []),
    ],
    start: (editor, layer) =>
      onGround(editor, layer, (flat) =>
        removeDuplicateVertices(flat, editor.settings.option(REPEAT_TOLERANCE), editor.settings.option(COMPARES_Z)),
      ),
  },
  {
    id: 'delete-holes',
    name: 'Delete holes',
    icon: 'square-x',
    about: 'Closes the holes that are smaller than an area, or with 0 all of them.',
    fits: forKinds('polygon'),
    options: (editor, layer) => inUnit(`${groundUnit(editor, layer)}²`, HOLE_AREA),
    start: (editor, layer) =>
      onGround(editor, layer, (flat) => deleteHoles(flat, editor.settings.option(HOLE_AREA) || Infinity)),
  },
  {
    id: 'single-parts',
    name: 'Multipart to singleparts',
    icon: 'ungroup',
    about: 'Makes a feature of each part. The largest keeps the key.',
    fits: holdsSeveralParts,
    start: () => ({ change: (geometry) => (geometry.parts.length > 1 ? largestFirst(geometry) : geometry) }),
  },
];
