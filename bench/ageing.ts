import { Teammate } from '../apps/server/src/testing/teammate.ts';
import { meter, openProject, withBrowser } from './browser.ts';
import { withTable } from './database.ts';
import { createProject, ORIGIN, parcelWkts } from './parcel-data.ts';
import { type Benchmark, type Figure, medians, type Stage, timeMs } from './stage.ts';

const COMMITS = 100_000;
const BUFFERED = 5000;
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

async function oldHistory(stage: Stage): Promise<Figure[]> {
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

/** Script time in the page, from Enter in the inspector until the server has acknowledged the edit. */
async function fullBuffer(stage: Stage): Promise<Figure[]> {
  const { admin } = stage;
  const filler = await Teammate.join(admin, await createProject(admin, 'full', parcelWkts(FEATURES)));
  for (let at = 0; at < BUFFERED; at++)
    filler.edit('Assess', {
      op: 'update',
      layer: 'parcels',
      id: 1 + (at % FEATURES),
      properties: { assessed: -1 - at },
    });
  await filler.settle();
  filler.disconnect();
  await createProject(admin, 'empty', parcelWkts(FEATURES));
  const [metes, baseline] = await withBrowser(async (browser) => {
    const edits = [];
    for (const [project, held] of [
      ['full', BUFFERED],
      ['empty', 0],
    ] as const) {
      const map = await openProject(browser, stage, project, [ORIGIN[0] + 195, ORIGIN[1] + 195], 0.4);
      if (held > 0) await map.holds(held);
      else await map.run('Toggle editing');
      await map.click([ORIGIN[0] + 195, ORIGIN[1] + 195]);
      const { scriptMs } = await meter(map.page);
      edits.push(async (round: number) => {
        await map.page.getByRole('textbox', { name: 'assessed' }).fill(String(1e6 + round));
        return scriptMs(() => map.page.keyboard.press('Enter').then(() => map.holds(held + round + 1)));
      });
    }
    return medians(31, ...edits);
  });
  return [{ work: 'One edit after 5,000 in the buffer: script time', unit: 'ms', metes, baseline, target: 1.5 }];
}

export const ageingBenchmark: Benchmark = async (stage) => [...(await oldHistory(stage)), ...(await fullBuffer(stage))];
