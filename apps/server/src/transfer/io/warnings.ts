import type { TransferWarning } from '@metes/api/transfer';
import type { FeatureId } from '@metes/model';

const MAX_IDS = 1000;

/** Keeps the first warning of each code and field, and counts the others. */
export class Warnings {
  readonly #found = new Map<string, TransferWarning & { count: number }>();

  add(code: string, detail: string, { field, id }: { field?: string; id?: FeatureId } = {}): void {
    const key = `${code} ${field}`;
    const warning = this.#found.get(key) ?? { code, detail, field, count: 0, ids: id === undefined ? undefined : [] };
    this.#found.set(key, warning);
    if (++warning.count <= MAX_IDS && id !== undefined) warning.ids?.push(id);
  }

  list(): TransferWarning[] {
    return [...this.#found.values()].map((warning) =>
      warning.count > 1
        ? { ...warning, detail: `${warning.detail} (${(warning.count - 1).toLocaleString('en')} more like it.)` }
        : warning,
    );
  }
}

/** A value for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${[...text.slice(0, 59)].slice(0, -1).join('')}…` : text);
}
