import {
  area,
  centroid,
  type Geometry,
  interiorPoint,
  isValid,
  length,
  type Position,
  vertexCount,
} from '@metes/geometry';
import { unitName } from '@metes/model';
import type { Stores } from '../editor.ts';
import type { Overlay } from '../overlay.ts';
import { type Sizes, sizesNear, twoDecimals } from './ground.ts';

/** A longer outline is not checked at each move of the pointer. */
const MOST_CHECKED_VERTICES = 2000;
/** More would hide the map. */
const MOST_AREA_LABELS = 12;

export function mapUnitName({ project }: Stores<'project'>): string {
  return unitName(project.crs(project.mapCrs.value));
}

const isPolygon = ({ parts }: Geometry): boolean => parts[0]?.kind === 'polygon';

function wholeSize(sketch: Geometry, lastStep: number, isDrawn: boolean, sizes: Sizes): string[] {
  const count = vertexCount(sketch);
  // A triangle can only be flat.
  if (isDrawn && isPolygon(sketch) && count > 4 && count <= MOST_CHECKED_VERTICES && !isValid(sketch))
    return ['Crosses itself'];
  if (area(sketch) > 0) return [sizes.area(sketch)];
  return isDrawn && length(sketch) > lastStep * (1 + 1e-9) ? [`${sizes.length(sketch)} in all`] : [];
}

/** The length and angle of the next segment, and the size of the whole sketch. */
export function measuresLabel(
  editor: Stores<'cad' | 'placing' | 'project' | 'settings' | 'tools'>,
  sketch: Geometry | null,
): Overlay[] {
  const { placing, cad, settings, tools } = editor;
  const target = placing.target.value;
  const nextPoint = placing.nextPoint.value;
  const last = placing.previous.value.at(-1);
  if (
    !target ||
    !nextPoint ||
    !last ||
    nextPoint.ownLabel ||
    !settings.digitizing.value.liveMeasures ||
    cad.alignment.value
  )
    return [];
  const { d, a } = cad.read(target, placing.previous.value);
  if (!d || a === null) return [];
  const sizes = sizesNear(editor, target.map);
  const lines = [
    sizes.span(last.map, target.map),
    ...(cad.unavailable.value ? [] : [`${twoDecimals(a)}°`]),
    ...(tools.tool.value.dimensions?.(sizes.span) ?? []),
    ...(sketch && sizes.takes(sketch) ? wholeSize(sketch, d, nextPoint.sketch !== undefined, sizes) : []),
  ];
  const away = (sketch && isPolygon(sketch) && centroid(sketch)) || last.map;
  return [{ type: 'label', position: target.map, lines, away }];
}

/** Adds to a preview the area of each of its polygons. */
export function withAreas(editor: Stores<'project' | 'settings'>, preview: readonly Overlay[]): Overlay[] {
  const polygons = preview.flatMap((each) => (each.type === 'shape' && isPolygon(each.geometry) ? each.geometry : []));
  const isWanted = editor.settings.digitizing.value.liveMeasures && polygons.length <= MOST_AREA_LABELS;
  const label = (geometry: Geometry, position: Position | null): Overlay[] => {
    const sizes = position && sizesNear(editor, position);
    return sizes?.takes(geometry) && position
      ? [{ type: 'label', position, lines: [sizes.area(geometry)], centred: true }]
      : [];
  };
  return [...preview, ...(isWanted ? polygons.flatMap((each) => label(each, interiorPoint(each))) : [])];
}
