import type { Page } from 'playwright-core';

/** What the status bar claims. */
export interface Status {
  /** `Live`, `Sending…`, `Offline` or `Connecting…`. */
  readonly link: string;
  readonly isSaving: boolean;
  readonly unsaved: number;
  readonly setAside: number;
  readonly unfinished: number;
  /** Changes that are only in this browser. */
  readonly unsent: number;
  readonly refused: number;
}

export async function readStatus(page: Page): Promise<Status> {
  const items = await page.locator('.status-bar .status-item').allTextContents();
  const text = items.join('\n');
  const count = (words: string): number => Number(new RegExp(`(\\d+) ${words}`).exec(text)?.[1] ?? 0);
  return {
    link: /^(Live|Sending…|Offline|Connecting…)/m.exec(text)?.[1] ?? '',
    isSaving: /Saving…|whether it was saved/.test(text),
    unsaved: count('unsaved edit'),
    setAside: count('set aside'),
    unfinished: count('unfinished'),
    unsent: count('change'),
    refused: count('refused edit'),
  };
}

/** Every message and question that the page has shown, and when, across reloads. */
export class Transcript {
  readonly #shown: { time: number; texts: string[] }[] = [];

  /** It counts from the page's next load. */
  static async follow(page: Page): Promise<Transcript> {
    const transcript = new Transcript();
    await page.exposeFunction('noteShown', (time: number, texts: string[]) => transcript.#shown.push({ time, texts }));
    await page.addInitScript(`{
      let last = '';
      new MutationObserver(() => {
        const texts = [...document.querySelectorAll('.toast p, dialog:modal p')].map((each) => each.textContent);
        if (String(texts) !== last) noteShown(Date.now(), texts);
        last = String(texts);
      }).observe(document, { subtree: true, childList: true, characterData: true });
    }`);
    return transcript;
  }

  /** What was on the screen at some moment between two times. */
  between(from: number, to: number): string[] {
    const before = this.#shown.findLast(({ time }) => time < from);
    const during = this.#shown.filter(({ time }) => time >= from && time <= to);
    return [...new Set([...(before?.texts ?? []), ...during.flatMap(({ texts }) => texts)])];
  }
}
