import type { Locator, Page } from 'playwright-core';

export type Place = readonly [number, number];

/** A project's page, worked with real mouse and keys. Places are in the map CRS, and the map must not be moved. */
export class MapPage {
  readonly page: Page;
  readonly #center: Place;
  readonly #resolution: number;
  readonly #map: Locator;

  constructor(page: Page, center: Place, resolution: number, map = page.getByRole('application', { name: 'Map' })) {
    this.#map = map;
    this.page = page;
    this.#center = center;
    this.#resolution = resolution;
  }

  /** Waits until it is live, with every layer loaded. */
  async ready(): Promise<this> {
    await this.page.getByText('Live', { exact: true }).waitFor();
    await this.page.locator('.map[aria-busy=false]').waitFor();
    return this;
  }

  /** Runs commands by their names, through the palette. */
  async run(...names: string[]): Promise<void> {
    for (const name of names) {
      await this.page.keyboard.press('Control+k');
      await this.page.getByRole('combobox', { name: 'Find a command' }).fill(name);
      await this.page.keyboard.press('Enter');
    }
  }

  async pixel([x, y]: Place): Promise<[number, number]> {
    const box = await this.#map.boundingBox();
    const { x: left = 0, y: top = 0, width = 0, height = 0 } = box ?? {};
    return [
      left + width / 2 + (x - this.#center[0]) / this.#resolution,
      top + height / 2 - (y - this.#center[1]) / this.#resolution,
    ];
  }

  async click(...places: Place[]): Promise<void> {
    for (const place of places) await this.page.mouse.click(...(await this.pixel(place)));
  }

  async rightClick(place: Place): Promise<void> {
    await this.page.mouse.click(...(await this.pixel(place)), { button: 'right' });
  }

  async drag(from: Place, to: Place): Promise<void> {
    await this.page.mouse.move(...(await this.pixel(from)));
    await this.page.mouse.down();
    await this.page.mouse.move(...(await this.pixel(to)), { steps: 4 });
    await this.page.mouse.up();
  }

  button(name: string, within: Page | Locator = this.page): Locator {
    return within.getByRole('button', { name, exact: true }).first();
  }

  /** A panel in a side column. */
  panel(name: string): Locator {
    return this.page.getByRole('region', { name, exact: true });
  }

  async sees(text: string | RegExp): Promise<void> {
    await this.page.getByText(text).first().waitFor();
  }

  /** Waits until the status bar counts this many unsaved edits, and the server has them. */
  async holds(count: number): Promise<void> {
    await this.button(`${count ? count.toLocaleString('en') : 'No'} unsaved edit${count === 1 ? '' : 's'}`).waitFor();
    await this.ready();
  }

  /** Whether the screen shows this `#rrggbb` colour within a few pixels of a place. */
  async shows(colour: string, place: Place): Promise<boolean> {
    const [x, y] = await this.pixel(place);
    const picture = await this.page.screenshot({ clip: { x: x - 4, y: y - 4, width: 9, height: 9 } });
    const pixels = await this.page.evaluate(
      async (bytes) => {
        const context = new OffscreenCanvas(9, 9).getContext('2d') as OffscreenCanvasRenderingContext2D;
        context.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)])), 0, 0);
        return [...context.getImageData(0, 0, 9, 9).data];
      },
      [...picture],
    );
    const wanted = [...Buffer.from(colour.slice(1), 'hex')];
    return pixels.some(
      (_, at) => at % 4 === 0 && wanted.every((channel, offset) => Math.abs(pixels[at + offset] - channel) < 24),
    );
  }

  /** The colour in which this page draws a teammate who is here. */
  async colourOfTeammate(): Promise<string> {
    return this.page
      .locator('.people .avatar')
      .first()
      .evaluate((avatar) => avatar.style.getPropertyValue('--colour'));
  }
}
