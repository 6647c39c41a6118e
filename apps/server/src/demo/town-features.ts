import { area, type Geometry, lineString, mapPositions, type Position, point, polygon } from '@metes/geometry';
import type { DemoFeature } from './demo-project.ts';
import { type Block, planBlocks, planBuildings, type Use } from './town-lots.ts';
import {
  AVENUES,
  CRESCENT,
  createDice,
  crescentArc,
  type Dice,
  offset,
  rectangle,
  STREETS,
  TURN_DEGREES,
  toMap,
  VERGE,
} from './town-plan.ts';

const SURNAMES =
  'Abara Becker Costa Dunn Eriksen Farah Gruber Haddad Ito Jansen Kowal Lindqvist Moreau Novak Okafor Patel Quinn Rossi Silva Tran Weber'.split(
    ' ',
  );
const STOREYS = { house: 2, shed: 1, shop: 3, school: 2, church: 1 };

/** Their south-west corner. */
const ALLOTMENTS_AT = [377, -85];

const onMap = (geometry: Geometry): Geometry => mapPositions(geometry, toMap);
const surface = (...rings: (readonly Position[])[]): Geometry => onMap(polygon(rings));

function landUse(blocks: readonly Block[]): DemoFeature[] {
  const pond = Array.from({ length: 30 }, (_, at) =>
    offset(
      [408, 84],
      at * 12,
      19 + 5 * Math.cos((at * 24 * Math.PI) / 180 + 2.6) + 2 * Math.sin((at * 36 * Math.PI) / 180),
    ),
  );
  const woodEdge = Array.from(
    { length: 27 },
    (_, at): Position => [377 - at * 19.5, 312 + 16 * Math.sin(at / 2.6) + 5 * Math.sin(at * 1.3)],
  );
  const areas: [Use, Geometry][] = [
    ...blocks.map(({ use, ring }): [Use, Geometry] => [use, surface(ring)]),
    ['park', surface(crescentArc(CRESCENT.radius - VERGE, -84, 84), pond.toReversed())],
    ['water', surface(pond)],
    ['woodland', surface([[-130, 167], [-7, 167], [-7, 247], [377, 247], ...woodEdge])],
    [
      'farmland',
      surface([
        [-130, 62],
        [-7, 50],
        [-7, 153],
        [-130, 153],
      ]),
    ],
    [
      'farmland',
      surface([
        [-130, -105],
        [7, -105],
        [7, -40],
        [7, -7],
        [-7, -7],
        [-7, 50],
        [-130, 62],
      ]),
    ],
    ['farmland', surface(rectangle(7, -105, 243, -40))],
    ['farmland', surface(rectangle(257, -105, 363, -40))],
  ];
  return areas.map(([use, geometry]) => ({ geometry, properties: { use } }));
}

/** Garden plots east of the fields, each drawn by itself without snapping. They are there to be cleaned. */
function allotments(dice: Dice): DemoFeature[] {
  const byHand = ([x, y]: Position): Position => [x + dice(-0.17, 0.17), y + dice(-0.17, 0.17)];
  return [
    [0, 12, 24, 37, 48, 60],
    [0, 15, 30, 44, 60],
  ].flatMap((cuts, row) =>
    cuts.slice(1).map((east, at) => ({
      geometry: surface(
        rectangle(
          ALLOTMENTS_AT[0] + cuts[at],
          ALLOTMENTS_AT[1] + 14 * row,
          ALLOTMENTS_AT[0] + east,
          ALLOTMENTS_AT[1] + 14 * (row + 1),
        ).map(byHand),
      ),
      properties: { plot: `${'AB'[row]}${at + 1}` },
    })),
  );
}

function roads(): DemoFeature[] {
  const road = (name: string, line: Geometry): DemoFeature => {
    const isMain = name === 'High Street' || name === 'Station Road';
    return {
      geometry: onMap(line),
      properties: { name, class: isMain ? 'main' : 'local', speed_limit: isMain ? 50 : 30 },
    };
  };
  // Roads hold a vertex at every junction.
  const lines = [
    ...STREETS.map(({ y, name }) =>
      road(
        name,
        lineString([...(name === 'High Street' ? [-150] : []), ...AVENUES.map(({ x }) => x)].map((x) => [x, y])),
      ),
    ),
    ...AVENUES.map(({ x, name }) =>
      road(
        name,
        lineString([...(name === 'Station Road' ? [-125] : []), ...STREETS.map(({ y }) => y)].map((y) => [x, y])),
      ),
    ),
  ];
  const points = [-90, 0, 90].map((degrees) => offset(CRESCENT.center, degrees, CRESCENT.radius));
  return [
    ...lines,
    road(CRESCENT.name, {
      type: 'CIRCULARSTRING',
      layout: 'XY',
      parts: [{ kind: 'line', paths: [{ points, arcs: [1] }] }],
    }),
  ];
}

function hydrants(dice: Dice): DemoFeature[] {
  const straight = STREETS.flatMap(({ y }, row) =>
    AVENUES.slice(1).map(({ x }, column): [Position, number] => {
      const side = (row + column) % 2 === 0 ? 1 : -1;
      return [[x - dice(35, 85), y + side * 5.5], -90 * side];
    }),
  );
  const curved = [-50, 0, 50].map((degrees): [Position, number] => [
    offset(CRESCENT.center, degrees, CRESCENT.radius + 5.5),
    degrees + 180,
  ]);
  // Each faces its road.
  return [...straight, ...curved].map(([place, facing], at) => ({
    geometry: onMap(point(place)),
    properties: {
      code: `H-${101 + at}`,
      flow_l_min: 100 * Math.round(dice(8, 19)),
      rotation: (810 - facing - TURN_DEGREES) % 360,
      in_service: at !== 7,
    },
  }));
}

function parcelsAndBuildings(
  blocks: readonly Block[],
  dice: Dice,
): { parcels: DemoFeature[]; buildings: DemoFeature[] } {
  const parcels: DemoFeature[] = [];
  const buildings: DemoFeature[] = [];
  const lastNumbers = new Map<string, number>();
  for (const [blockIndex, { use, lots }] of blocks.entries()) {
    for (const [lotIndex, lot] of lots.entries()) {
      // Odd numbers on one side of a street, even ones on the other.
      const side = lot.street + (lot.degrees === -90);
      const number = (lastNumbers.get(side) ?? (lot.degrees === -90 ? 0 : -1)) + 2;
      lastNumbers.set(side, number);
      const geometry = surface(lot.ring);
      const owner = use === 'civic' ? 'Town of Alderbrook' : SURNAMES[Math.floor(dice(0, SURNAMES.length))];
      const value = 100 * Math.round(area(geometry) * (use === 'commercial' ? dice(4, 5) : dice(2, 2.8)));
      const properties = {
        number: `${blockIndex + 1}/${lotIndex + 1}`,
        address: `${number} ${lot.street}`,
        owner,
        value,
      };
      parcels.push({ geometry, properties });
      for (const { kind, ring } of planBuildings(lot, use, dice)) {
        buildings.push({
          geometry: surface(ring),
          properties: { kind, storeys: STOREYS[kind], built: Math.round(kind === 'church' ? 1874 : dice(1925, 2020)) },
        });
      }
    }
  }
  return { parcels, buildings };
}

const MARKS: Position[] = [
  [-4.5, -4.5, 142.318],
  [365.5, -4.5, 139.874],
  [124.5, 164.5, 144.052],
  [-4.5, 244.5, 147.611],
  [374.5, 244.5, 145.296],
];

/** Of the three hydrants on the crescent. */
const INSPECTIONS = [
  { hydrant: 13, date: '2024-04-16', passed: true, notes: null },
  { hydrant: 14, date: '2024-04-16', passed: false, notes: 'Cap seized' },
  { hydrant: 15, date: '2024-04-17', passed: true, notes: null },
  { hydrant: 14, date: '2024-05-07', passed: true, notes: 'Cap replaced' },
];

export function townFeatures(): Record<
  'landuse' | 'allotments' | 'parcels' | 'buildings' | 'roads' | 'hydrants' | 'marks' | 'inspections',
  DemoFeature[]
> {
  const dice = createDice(1874);
  const blocks = planBlocks(dice);
  return {
    ...parcelsAndBuildings(blocks, dice),
    landuse: landUse(blocks),
    allotments: allotments(createDice(1925)),
    roads: roads(),
    hydrants: hydrants(dice),
    marks: MARKS.map((place, at) => ({ geometry: onMap(point(place)), properties: { name: `SM ${at + 1}` } })),
    inspections: INSPECTIONS.map((properties) => ({ geometry: null, properties })),
  };
}
