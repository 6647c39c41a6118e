import { type Browser, chromium, type Page } from 'playwright-core';
import { COOKIE_NAME } from '../apps/server/src/access/credentials.ts';
import { CHROMIUM_FLAGS, findChromium } from '../e2e/support/chromium.ts';
import { MapPage, type Place } from '../e2e/support/map-driver.ts';
import type { Stage } from './stage.ts';

export async function withBrowser<T>(work: (browser: Browser) => Promise<T>): Promise<T> {
  const browser = await chromium.launch({
    executablePath: (await findChromium())?.executablePath,
    args: CHROMIUM_FLAGS,
  });
  return work(browser).finally(() => browser.close());
}

/** In a profile of its own, so with nothing cached. */
export async function openProject(
  browser: Browser,
  { admin }: Stage,
  project: string,
  center: Place,
  resolution: number,
): Promise<MapPage> {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  context.setDefaultTimeout(300_000);
  await context.addCookies([{ name: COOKIE_NAME, value: admin.token as string, url: admin.url }]);
  const page = await context.newPage();
  await page.goto(`${admin.url}/p/${project}#${center},${resolution}`);
  return new MapPage(page, center, resolution).ready();
}

/** From setting the address until the map has loaded and drawn the view, which must then hold `selector`. */
export function moveMs(page: Page, center: Place, resolution: number, selector = 'canvas'): Promise<number> {
  return page.evaluate(
    ([hash, wanted]) =>
      new Promise<number>((resolve) => {
        const map = document.querySelector('.map') as Element;
        const start = performance.now();
        const observer = new MutationObserver(() => {
          if (map.getAttribute('aria-busy') !== 'false' || !map.querySelector(wanted)) return;
          observer.disconnect();
          resolve(performance.now() - start);
        });
        observer.observe(map, { attributeFilter: ['aria-busy'] });
        location.hash = hash;
      }),
    [`${center},${resolution}`, selector],
  );
}

/** Reads Chromium's own counters. */
export async function meter(
  page: Page,
): Promise<{ scriptMs(work: () => Promise<unknown>): Promise<number>; heapMb(): Promise<number> }> {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const read = async (name: string): Promise<number> =>
    (await session.send('Performance.getMetrics')).metrics.find((metric) => metric.name === name)?.value ?? Number.NaN;
  return {
    heapMb: async () => (await read('JSHeapUsedSize')) / 1e6,
    async scriptMs(work): Promise<number> {
      const before = await read('ScriptDuration');
      await work();
      return ((await read('ScriptDuration')) - before) * 1000;
    },
  };
}
