import { formatWkt, type Geometry, parseWkt, translate } from '../packages/geometry/src/index.ts';
import { withTable } from './database.ts';
import { type Benchmark, type Figure, medians, timeMs } from './stage.ts';

const COUNT = 10_000;
const ROUNDS = 7;

export const saveBenchmark: Benchmark = async (stage) => {
  const { admin } = stage;
  const path = '/api/projects/big';
  const { features } = await admin.get(`${path}/layers/parcels/features?limit=${COUNT}&geometry=wkt`);
  const ids: number[] = features.map(({ id }: { id: number }) => id);
  const shapes: Geometry[] = features.map(({ geometry }: { geometry: string }) => parseWkt(geometry));
  const figures: Figure[] = [];
  let turn = Date.now() % 1000;

  for (const moving of [false, true]) {
    const values = (): { assessed: number[]; wkts: string[] } => {
      turn++;
      return {
        assessed: ids.map((id) => id + turn),
        wkts: moving ? shapes.map((shape) => formatWkt(translate(shape, turn % 2 ? 0.25 : -0.25, 0))) : [],
      };
    };
    const save = async (): Promise<number> => {
      const { assessed, wkts } = values();
      const { head } = await admin.get(path);
      const edits = ids.map((id, at) => ({
        op: 'update',
        layer: 'parcels',
        id,
        baseVersion: head,
        geometry: wkts[at],
        properties: { assessed: assessed[at] },
      }));
      const body = JSON.stringify({ edits, onConflict: 'reject' });
      return timeMs(() => admin.post(`${path}/commits`, body));
    };
    const [metes, baseline] =
      (await withTable(stage, 'big', async (client, table) => {
        const update = async (): Promise<number> => {
          const { assessed, wkts } = values();
          const geometry = moving ? ', geom = ST_GeomFromText(v.wkt, 25832)' : '';
          const statement = `update ${table} t set assessed = v.assessed ${geometry}
            from unnest($1::bigint[], $2::bigint[], $3::text[]) v(id, assessed, wkt) where t.id = v.id`;
          return timeMs(() => client.query(statement, [ids, assessed, wkts]));
        };
        // The baseline must not pay for the triggers that record other programs' writes.
        await client.query('set session_replication_role = replica');
        return medians(ROUNDS, save, update);
      })) ?? (await medians(3, save));
    figures.push({
      work: `Save 10,000 features, ${moving ? 'geometry and a field' : 'a field'}`,
      unit: 'ms',
      metes,
      baseline,
      target: baseline && 4,
    });
  }
  return figures;
};
