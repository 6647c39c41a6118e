import { withTable } from './database.ts';
import { createProject, parcelWkts } from './parcel-data.ts';
import { type Figure, medians, type Stage, timeMs } from './stage.ts';

const COMMITS = 100_000;
const FEATURES = 1000;

/** Rows like those that saving leaves, a hundred for each feature. Saving them one by one would take many minutes. */
const AGE = `
  with made as (
    insert into metes.commits (project_id, commit, author, message)
    select 'old', n, 'admin', '' from generate_series(2, ${COMMITS}) n returning id, commit
  )
  insert into metes.changes (commit_id, layer_key, feature_id, op, old_values, geometry_changed, min_x, min_y, max_x, max_y)
  select made.id, key, 1 + commit % ${FEATURES}, 'update', jsonb_build_object('assessed', commit::text), false, 0, 0, 1, 1
  from made, metes.layers where project_id = 'old' order by commit;
  update metes.projects set head = ${COMMITS} where id = 'old';
  analyze metes.commits, metes.changes`;

export async function longHistoryBenchmark(stage: Stage): Promise<Figure[]> {
  const { admin } = stage;
  const paths = [
    await createProject(admin, 'old', parcelWkts(FEATURES)),
    await createProject(admin, 'new', parcelWkts(FEATURES)),
  ];
  if (!(await withTable(stage, 'old', (client) => client.query(AGE)))) return [];
  const saves = paths.map((path) => async (round: number) => {
    const { version } = await admin.get(`${path}/layers/parcels/features/${round + 1}`);
    const edits = [
      { op: 'update', layer: 'parcels', id: round + 1, baseVersion: version, properties: { assessed: -1 } },
    ];
    return timeMs(() => admin.post(`${path}/commits`, { edits }));
  });
  const [metes, baseline] = await medians(200, ...saves);
  return [{ work: 'Save one feature after 100,000 commits', unit: 'ms', metes, baseline, target: 1.5 }];
}
