/** Asks for each item while the one before is being used, so that the worker and the database work at once. */
export async function* readAhead<T>(next: () => Promise<T | undefined>): AsyncGenerator<T> {
  for (let coming = next(); ; ) {
    const item = await coming;
    if (item === undefined) return;
    coming = next();
    coming.catch(() => {});
    yield item;
  }
}
