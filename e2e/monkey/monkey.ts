import type { Locator, Page } from 'playwright-core';
import type { Random } from '../../apps/server/src/testing/random.ts';
import type { MapPage } from '../support/map-page.ts';

/** Where the monkey must not wander: out of the project, into its settings, or to a background from outside. */
const OFF_LIMITS = 'a, .top-bar > :not(.toolbar) *, .column.left :not(.layer-name)';
const KEEPS_KEYS = 'input:not([type=checkbox]), textarea, select, dialog, .attribute-table, .column';

/** A span of time in which a key went to something other than the map. */
export interface StrayKey {
  readonly key: string;
  readonly from: number;
  readonly to: number;
}

/** Hands that work a page at random, and note what they did. Nothing here waits for the page to be ready. */
export class Monkey {
  readonly map: MapPage;
  readonly page: Page;
  readonly random: Random;
  readonly log: string[] = [];
  readonly keysOffTheMap: StrayKey[] = [];

  constructor(map: MapPage, random: Random) {
    this.map = map;
    this.page = map.page;
    this.random = random;
  }

  chance(share: number): boolean {
    return this.random.next() < share;
  }

  async repeat(least: number, most: number, act: () => Promise<unknown>): Promise<void> {
    const count = least + Math.floor(this.random.next() * (most - least + 1));
    for (let done = 0; done < count; done++) await act();
  }

  /** With `repeats`, the key is held until it has repeated that often. */
  async press(key: string, repeats = 0): Promise<void> {
    this.log.push(repeats > 0 ? `hold ${key}` : `press ${key}`);
    const { keyboard } = this.page;
    const isOffTheMap = /Backspace|Delete|\+x/.test(key) && (await this.hasFocusIn(KEEPS_KEYS));
    const from = Date.now();
    const names = key.split('+');
    for (const name of names) await keyboard.down(name);
    for (let done = 0; done < repeats; done++) await keyboard.down(names.at(-1) as string);
    for (const name of names.toReversed()) await keyboard.up(name);
    if (isOffTheMap) this.keysOffTheMap.push({ key, from, to: Date.now() });
    if (/Tab$/.test(key) && (await this.hasFocusIn(OFF_LIMITS))) await this.page.getByRole('application').focus();
  }

  async type(text: string): Promise<void> {
    this.log.push(`type ${JSON.stringify(text)}`);
    await this.page.keyboard.type(text);
  }

  /** Through the palette, unless a dialog keeps that shut. */
  async run(command: string): Promise<void> {
    if (await this.isAsked()) return;
    this.log.push(`run ${command}`);
    await this.map.run(command);
  }

  /** On a coarse lattice, so that clicks often hit vertices, edges and each other. */
  async clickMap(options: { button?: 'right'; clickCount?: number } = {}): Promise<void> {
    const pixel = await this.#place();
    const modifier = this.random.pick(['Shift', 'Control', ...Array(10).fill('')]);
    this.log.push(`click ${pixel} ${modifier} ${JSON.stringify(options)}`);
    if (modifier) await this.page.keyboard.down(modifier);
    await this.page.mouse.click(...pixel, options);
    if (modifier) await this.page.keyboard.up(modifier);
  }

  async dragOnMap(): Promise<void> {
    await this.#drag(await this.#place(), await this.#place());
  }

  /** Clicks where one of them is, whatever may lie over it. False if there is none. */
  async clickAny(targets: Locator, clickCount = 1): Promise<boolean> {
    const target = await this.#pick(targets);
    if (!target) return false;
    this.log.push(`click${clickCount > 1 ? ' twice' : ''} "${target.name}"`);
    await this.page.mouse.click(...target.pixel, { clickCount });
    return true;
  }

  async dragAmong(targets: Locator): Promise<void> {
    const from = await this.#pick(targets);
    const to = await this.#pick(targets);
    if (from && to) await this.#drag(from.pixel, to.pixel);
  }

  async isAsked(): Promise<boolean> {
    return (await this.page.locator('dialog:modal').count()) > 0;
  }

  hasFocusIn(selector: string): Promise<boolean> {
    return this.page.evaluate((each) => Boolean(document.activeElement?.closest(each)), selector);
  }

  async #drag(from: [number, number], to: [number, number]): Promise<void> {
    this.log.push(`drag ${from} to ${to}`);
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 2 });
    if (this.chance(0.15)) await this.press(this.random.pick(['Escape', 'Delete', 'Control+z', 'Control+s']));
    await this.page.mouse.up();
  }

  #place(): Promise<[number, number]> {
    const steps = (most: number): number => 5 * (Math.floor(this.random.next() * (2 * most + 1)) - most);
    return this.map.pixel([steps(5), steps(3)]);
  }

  /** Among those that are in sight. It takes one random number however many there are, so a seed's moves stay alike. */
  async #pick(targets: Locator): Promise<{ name: string; pixel: [number, number] } | undefined> {
    const inSight = await targets.evaluateAll((elements) =>
      elements.flatMap((element) => {
        const { x, y, width, height } = element.getBoundingClientRect();
        const pixel: [number, number] = [Math.round(x + width / 2), Math.round(y + height / 2)];
        const name = element.ariaLabel ?? (element as HTMLInputElement).labels?.[0]?.textContent ?? element.textContent;
        return element.contains(document.elementFromPoint(...pixel)) ? { name: String(name).slice(0, 40), pixel } : [];
      }),
    );
    return this.random.pick(inSight);
  }
}
