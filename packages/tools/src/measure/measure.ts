import type { Stores } from '@metes/editor';
import {
  type Command,
  markerOverlay,
  type NextPoint,
  type Placed,
  shapeOverlay,
  type Tool,
  toolCommand,
} from '@metes/editor';
import { distance, type Geometry, isValid, lineString, type Position, polygon, samePlace } from '@metes/geometry';
import { hasTrueGrid } from '@metes/model';
import { computed, signal } from '@preact/signals-core';
import { choiceOption, toggleOption } from '../options.ts';
import { azimuth } from '../transform/angles.ts';
import { ellipsoidRuler, gridRuler, type Ruler } from './ruler.ts';

const UNITS = choiceOption('measure-units', 'Units', { metric: 'Metres', feet: 'Feet' });
const ELLIPSOIDAL = toggleOption('measure-ellipsoidal', 'On the ellipsoid');

/** Each unit with its size in metres or square metres. The last that the value is at least ten of is used. */
const SCALES = {
  metric: { length: { m: 1, km: 1000 }, area: { 'm²': 1, ha: 1e4, 'km²': 1e6 } },
  feet: {
    length: { ft: 0.3048, mi: 1609.344 },
    area: { 'ft²': 0.09290304, acres: 4046.8564224, 'mi²': 2589988.110336 },
  },
};

type Figure = (value: number, kind: 'length' | 'area') => string;
type Reading = (places: readonly Position[], ruler: Ruler, figure: Figure) => string[];

function figureIn(system: keyof typeof SCALES): Figure {
  return (value, kind) => {
    if (!Number.isFinite(value)) return 'unknown';
    const units = Object.entries(SCALES[system][kind]);
    const [unit, size] = units.findLast(([, each]) => value >= 10 * each) ?? units[0];
    return `${(value / size).toLocaleString('en', { minimumFractionDigits: 3, maximumFractionDigits: 3 })} ${unit}`;
  };
}

function lengthsOf(places: readonly Position[], ruler: Ruler): number[] {
  return places.slice(1).map((to, i) => distance([0, 0], ruler.step(places[i], to)));
}

const sum = (numbers: readonly number[]): number => numbers.reduce((all, each) => all + each, 0);

const readLine: Reading = (places, ruler, figure) => {
  const lengths = lengthsOf(places, ruler);
  const last = lengths.length > 1 ? [`Last segment ${figure(lengths[lengths.length - 1], 'length')}`] : [];
  return [`Length ${figure(sum(lengths), 'length')}`, ...last];
};

const readArea: Reading = (places, ruler, figure) => {
  if (places.length < 3) return readLine(places, ruler, figure);
  if (!isValid(polygon([places]))) return ['The outline crosses itself'];
  return [
    `Area ${figure(ruler.area(places), 'area')}`,
    `Perimeter ${figure(sum(lengthsOf([...places, places[0]], ruler)), 'length')}`,
  ];
};

const readAngle: Reading = ([first, corner, last], ruler) => {
  if (!last) return [];
  const turn = Math.abs(azimuth([0, 0], ruler.step(corner, last)) - azimuth([0, 0], ruler.step(corner, first)));
  return [`Angle ${Math.min(turn, 360 - turn).toFixed(3)}°`];
};

function measuring(editor: Stores<'placing' | 'project' | 'settings'>, what: string, read: Reading): Tool {
  const { project, settings, placing } = editor;
  const crs = project.crs(project.mapCrs.value);
  const points = signal<readonly Placed[]>([]);
  /** A finished measurement stays until the next click. */
  const finished = signal(false);
  const nextPoint = computed(
    (): NextPoint => ({ layer: null, previous: finished.value ? [] : points.value, ownLabel: true }),
  );
  const places = computed(() => {
    const all = [...points.value, ...(!finished.value && placing.target.value ? [placing.target.value] : [])];
    return all.map(({ map }) => map).filter((p, i, list) => i === 0 || !samePlace(p, list[i - 1]));
  });
  const ruler = computed(() =>
    hasTrueGrid(crs) && !settings.option(ELLIPSOIDAL) ? gridRuler(crs) : ellipsoidRuler(crs),
  );
  const lines = computed(() =>
    places.value.length > 1
      ? read(places.value, ruler.value, figureIn(settings.option(UNITS) as keyof typeof SCALES))
      : [],
  );
  const shape = (): Geometry =>
    read === readArea && places.value.length > 2 ? polygon([places.value]) : lineString(places.value);

  function keep(end: number): boolean {
    const old = points.value;
    points.value = old.slice(0, end);
    finished.value = false;
    return old.length > 0;
  }

  function finish(): boolean {
    if (finished.value || points.value.length < 2) return keep(0);
    finished.value = true;
    return true;
  }

  return {
    hint: () =>
      finished.value
        ? `${[...lines.value, `Measured on the ${ruler.value.ellipsoidal ? 'ellipsoid' : 'grid'}`].join('. ')}. Click to measure anew.`
        : `Click ${what}. Right-click or Enter finishes, Backspace steps back, Esc clears.`,
    nextPoint: () => nextPoint.value,
    options: () => [...(read === readAngle ? [] : [UNITS]), ...(hasTrueGrid(crs) ? [ELLIPSOIDAL] : [])],
    sketch: () => (points.value.length > 0 && !finished.value ? shape() : null),
    overlays: () => [
      ...shapeOverlay('preview', places.value.length > 1 ? shape() : null),
      ...markerOverlay(
        'sketchVertex',
        points.value.map(({ map }) => map),
      ),
      ...(lines.value.length > 0
        ? [{ type: 'label', position: places.value[places.value.length - 1], lines: lines.value } as const]
        : []),
    ],
    click(pointer) {
      if (pointer.clicks > 1 && finished.value) return;
      const placed = pointer.clicks < 2 && placing.take(pointer, nextPoint.value);
      if (placed) points.value = [...nextPoint.value.previous, placed];
      if (placed) finished.value = read === readAngle && points.value.length === 3;
      else if (pointer.clicks > 1) finish();
    },
    finish,
    stepBack: () => keep(-1),
    cancel: () => keep(0),
  };
}

function measureTool(noun: string, icon: string, what: string, read: Reading): Command {
  return toolCommand({
    id: `measure-${noun}`,
    name: `Measure ${noun}`,
    icon,
    group: 'select',
    start: (editor) => measuring(editor, what, read),
  });
}

export const MEASURE_COMMANDS: readonly Command[] = [
  measureTool('line', 'ruler', 'along the way to measure', readLine),
  measureTool('area', 'land-plot', 'the corners of the area', readArea),
  measureTool('angle', 'drafting-compass', 'one arm, the corner, then the other arm', readAngle),
];
