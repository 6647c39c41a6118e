import type { Browser } from 'playwright-core';
import { meter, openProject, withBrowser } from './browser.ts';
import { createProject, ORIGIN } from './parcel-data.ts';
import type { Benchmark, Figure, Stage } from './stage.ts';

const RADIUS_METRES = 20_000;
const MOVES = 150;

function circle(vertices: number): string {
  const points = Array.from({ length: vertices + 1 }, (_, at) => {
    const angle = (2 * Math.PI * (at % vertices)) / vertices;
    return `${ORIGIN[0] + RADIUS_METRES * (Math.cos(angle) - 1)} ${ORIGIN[1] + RADIUS_METRES * Math.sin(angle)}`;
  });
  return `POLYGON ((${points}))`;
}

/** Picks up the vertex at the origin, carries it about, and puts it down. */
async function drag(
  browser: Browser,
  stage: Stage,
  vertices: number,
  resolution: number,
): Promise<[msPerMove: number, sentBytes: number]> {
  await createProject(stage.admin, 'drag', [circle(vertices)]);
  const map = await openProject(browser, stage, 'drag', ORIGIN, resolution);
  const { page } = map;
  const { scriptMs } = await meter(page);
  const frames = await page.context().newCDPSession(page);
  let sentBytes = 0;
  await frames.send('Network.enable');
  frames.on('Network.webSocketFrameSent', ({ response: { payloadData } }) => {
    if (payloadData.startsWith('{"type":"update"')) sentBytes += payloadData.length;
  });
  await map.run('Toggle editing', 'Vertex tool (current layer)');
  await map.click(ORIGIN);
  const [x, y] = await map.pixel(ORIGIN);
  const carry = async (): Promise<void> => {
    for (let move = 0; move < MOVES; move++) await page.mouse.move(x + 5 + (move % 50), y - 20 + (move % 37));
  };
  await carry();
  const ms = await scriptMs(carry);
  await page.mouse.click(x + 60, y);
  await map.holds(1);
  await page.context().close();
  return [ms / MOVES, sentBytes];
}

export const dragBenchmark: Benchmark = (stage) =>
  withBrowser(async (browser) => {
    const figures: Figure[] = [];
    for (const [view, resolution] of [
      ['close up', 0.05],
      ['all in view', 100],
    ] as const) {
      const [metes, sentBytes] = await drag(browser, stage, 100_000, resolution);
      const [baseline] = await drag(browser, stage, 100, resolution);
      figures.push({
        work: `Drag a vertex of 100,000, ${view}: script per move`,
        unit: 'ms',
        metes,
        baseline,
        target: 2,
      });
      if (view === 'close up')
        figures.unshift({ work: 'The edit that such a drag sends', unit: 'bytes', metes: sentBytes, target: 1000 });
    }
    return figures;
  });
