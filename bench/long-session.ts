import type { Client } from '../apps/server/src/testing/client.ts';
import { Teammate } from '../apps/server/src/testing/teammate.ts';
import { type Geometry, parseWkt } from '../packages/geometry/src/index.ts';
import { meter, openProject, withBrowser } from './browser.ts';
import { createProject, ORIGIN, parcelWkts } from './parcel-data.ts';
import { type Figure, medians, type Stage } from './stage.ts';

const BUFFERED = 5000;
const ROUNDS = 31;

/** Each edit is of another parcel: every other one changes a field, and the rest add a vertex. */
async function fillBuffer(admin: Client, wkts: readonly string[]): Promise<void> {
  const filler = await Teammate.join(admin, await createProject(admin, 'full', wkts));
  for (const [at, wkt] of wkts.entries()) {
    const [x, y] = (/[\d.]+ [\d.]+/.exec(wkt) as RegExpExecArray)[0].split(' ').map(Number);
    const change =
      at % 2 === 0
        ? { properties: { assessed: -1 - at } }
        : { geometry: parseWkt(wkt.replace(',', `,${x + 1} ${y},`)) as Geometry };
    filler.edit('Survey', { op: 'update', layer: 'parcels', id: 1 + at, ...change });
  }
  await filler.settle();
  filler.disconnect();
}

/** Script time in the page, from the key or click that ends an edit until the server has acknowledged it. */
export async function longSessionBenchmark(stage: Stage): Promise<Figure[]> {
  const wkts = parcelWkts(BUFFERED);
  await fillBuffer(stage.admin, wkts);
  await createProject(stage.admin, 'empty', wkts);
  const middle = [ORIGIN[0] + 1005, ORIGIN[1] + 1005] as const;
  const [field, fieldWhenNew, shape, shapeWhenNew] = await withBrowser(async (browser) => {
    const pages = [];
    for (let [project, held] of [
      ['full', BUFFERED],
      ['empty', 0],
    ] as [string, number][]) {
      const map = await openProject(browser, stage, project, middle, 0.4);
      if (held > 0) await map.holds(held);
      else await map.run('Toggle editing');
      await map.click(middle);
      const { scriptMs } = await meter(map.page);
      const time = (finish: () => Promise<void>): Promise<number> =>
        scriptMs(() => finish().then(() => map.holds(++held)));
      pages.push({ map, time });
    }
    const fields = pages.map(({ map, time }) => async (round: number) => {
      await map.page.getByRole('textbox', { name: 'assessed' }).fill(String(1e6 + round));
      return time(() => map.page.keyboard.press('Enter'));
    });
    const typed = await medians(ROUNDS, ...fields);
    for (const { map } of pages) await map.run('Move feature');
    // To and fro, too far from a boundary to snap.
    const moves = pages.map(({ map, time }) => async (round: number) => {
      await map.click(middle);
      return time(() => map.click([middle[0] + (round % 2 ? -4 : 4), middle[1]]));
    });
    return [...typed, ...(await medians(ROUNDS, ...moves))];
  });
  const work = 'after 5,000 edits in the buffer: script time';
  return [
    { work: `Change a field ${work}`, unit: 'ms', metes: field, baseline: fieldWhenNew, target: 1.5 },
    { work: `Move a parcel ${work}`, unit: 'ms', metes: shape, baseline: shapeWhenNew, target: 1.5 },
  ];
}
