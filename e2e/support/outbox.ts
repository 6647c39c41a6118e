import type { Page } from 'playwright-core';
import type { Unsent } from '../../packages/buffer/src/index.ts';

/** What the browser has stored for the server, oldest first. The page must have opened a project once. */
export function readOutbox(page: Page): Promise<Unsent[]> {
  return page.evaluate(async () => {
    const answer = <T>(request: IDBRequest<T>): Promise<T> =>
      new Promise((resolve, reject) =>
        Object.assign(request, { onsuccess: () => resolve(request.result), onerror: () => reject(request.error) }),
      );
    const database = await answer(indexedDB.open('metes'));
    const rows = await answer(database.transaction('outbox').objectStore('outbox').getAll());
    database.close();
    return rows.sort((a, b) => a.order - b.order).map(({ unsent }) => unsent);
  });
}
