import { type Benchmark, type Figure, medians, timeMs } from './stage.ts';

const TURNS = 7;
const SAVES = 25;
const PATH = '/api/projects/big';
const LAYER = `${PATH}/layers/parcels`;
const RULES = [
  { id: 'apart', type: 'noOverlap' },
  { id: 'whole', type: 'noGaps' },
];

interface Parcel {
  readonly id: number;
  readonly version: number;
  readonly geometry: { readonly type: 'Polygon'; readonly coordinates: number[][][] };
}

/** Each takes a parcel and its eastern neighbour, and gives their new rings. */
const WORK: Record<string, (own: number[][], neighbour: number[][]) => number[][][]> = {
  'Save one parcel with a new vertex': (own) => [
    own.toSpliced(1, 0, [(own[0][0] + own[1][0]) / 2, (own[0][1] + own[1][1]) / 2]),
  ],
  'Save two parcels with a moved boundary': (own, neighbour) => {
    const [x, y] = own.filter(([east, north]) => neighbour.some((each) => each[0] === east && each[1] === north))[1];
    return [own, neighbour].map((ring) => ring.map((each) => (each[0] === x && each[1] === y ? [x + 1, y] : each)));
  },
};

export const rulesBenchmark: Benchmark = async ({ admin, parcelCount }) => {
  const columns = Math.ceil(Math.sqrt(parcelCount));
  const figures: Figure[] = [];
  let turn = 0;
  for (const [work, change] of Object.entries(WORK)) {
    const save = async (): Promise<number> => {
      turn++;
      const id = columns * (1 + ((turn * 37) % (columns - 3))) + 2 + ((turn * 101) % (columns - 3));
      const parcels: Parcel[] = await Promise.all([id, id + 1].map((each) => admin.get(`${LAYER}/features/${each}`)));
      const edits = change(parcels[0].geometry.coordinates[0], parcels[1].geometry.coordinates[0]).map((ring, at) => ({
        op: 'update',
        layer: 'parcels',
        id: parcels[at].id,
        baseVersion: parcels[at].version,
        geometry: { type: 'Polygon', coordinates: [ring] },
      }));
      return timeMs(() => admin.post(`${PATH}/commits`, { edits, onConflict: 'reject' }));
    };
    const under = (rules: object[]) => async (): Promise<number> => {
      await admin.patch(LAYER, { rules });
      return (await medians(SAVES, save))[0];
    };
    const [metes, baseline] = await medians(TURNS, under(RULES), under([]));
    figures.push({ work: `${work}, under noOverlap and noGaps`, unit: 'ms', metes, baseline, target: 2 });
  }
  return figures;
};
