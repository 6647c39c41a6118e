import type { Browser, Page } from 'playwright-core';
import type { Place } from '../e2e/support/map-driver.ts';
import { meter, moveMs, openProject, withBrowser } from './browser.ts';
import { withTable } from './database.ts';
import { createProject, ORIGIN, PARCEL_METRES, parcelWkts } from './parcel-data.ts';
import { type Benchmark, medians, type Stage, timeMs } from './stage.ts';

const STREET_METRES_PER_PIXEL = 0.4;
const MAP_PIXELS = 760;

/** `share` of the way across a layer of `count` parcels. */
function placeIn(count: number, right: number, up: number): Place {
  const side = Math.sqrt(count) * PARCEL_METRES;
  return [ORIGIN[0] + side * right, ORIGIN[1] + side * up];
}

/** Pixels that the overview leaves empty in the square that the layer fills, less a margin for its ragged edge. */
function countHoles(page: Page): Promise<number> {
  return page.locator('.map-overview canvas').evaluate((canvas: HTMLCanvasElement, side) => {
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    const { data } = context.getImageData((canvas.width - side) / 2, (canvas.height - side) / 2, side, side);
    return data.filter((value, at) => at % 4 === 3 && value === 0).length;
  }, MAP_PIXELS - 20);
}

async function drawWhole(browser: Browser, stage: Stage): Promise<[ms: number, heapMb: number]> {
  const middle = placeIn(stage.parcelCount, 0.5, 0.5);
  const { page } = await openProject(browser, stage, 'big', middle, STREET_METRES_PER_PIXEL);
  const ms = await moveMs(
    page,
    middle,
    (Math.sqrt(stage.parcelCount) * PARCEL_METRES) / MAP_PIXELS,
    '.map-overview canvas',
  );
  const heapMb = await (await meter(page)).heapMb();
  const holes = await countHoles(page);
  if (holes > 0) throw new Error(`The whole layer was drawn with ${holes} empty pixels.`);
  await page.context().close();
  return [ms, heapMb];
}

export const drawBenchmark: Benchmark = (stage) =>
  withBrowser(async (browser) => {
    const read = await withTable(stage, 'big', (client, table) =>
      medians(3, () =>
        timeMs(() => client.query({ text: `select ST_AsBinary(geom) from ${table}`, rowMode: 'array' })),
      ),
    );
    const baseline = read?.[0];
    const [cold, heapMb] = await drawWhole(browser, stage);
    const [cached] = await medians(5, async () => (await drawWhole(browser, stage))[0]);
    return [
      { work: 'Draw the whole layer, cold', unit: 'ms', metes: cold, baseline, target: baseline && 1 },
      {
        work: 'Draw the whole layer, tiles cached on the server',
        unit: 'ms',
        metes: cached,
        baseline,
        target: baseline && 0.1,
      },
      { work: 'Browser heap with the whole layer in view', unit: 'MB', metes: heapMb, target: 300 },
    ];
  });

export const panBenchmark: Benchmark = (stage) =>
  withBrowser(async (browser) => {
    await createProject(stage.admin, 'small', parcelWkts(10_000));
    const pans = [];
    for (const [project, count] of [
      ['big', stage.parcelCount],
      ['small', 10_000],
    ] as const) {
      const { page } = await openProject(browser, stage, project, ORIGIN, STREET_METRES_PER_PIXEL);
      // Sixteen views that do not overlap even in the small layer.
      pans.push((round: number) =>
        moveMs(
          page,
          placeIn(count, 0.2 + 0.2 * (round % 4), 0.2 + 0.2 * Math.floor(round / 4)),
          STREET_METRES_PER_PIXEL,
        ),
      );
    }
    const [metes, baseline] = await medians(16, ...pans);
    return [{ work: 'Pan to a new street-level view', unit: 'ms', metes, baseline, target: 1.5 }];
  });
