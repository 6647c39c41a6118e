import { randomUUID } from 'node:crypto';
import { problem } from '../../base/problem.ts';
import type { Scratch } from '../io/scratch.ts';

const KEPT_MS = 15 * 60 * 1000;

export interface Upload extends Scratch {
  readonly id: string;
}

export function asUpload(scratch: Scratch): Upload {
  return { ...scratch, id: randomUUID() };
}

/** Each user's last previewed file, to spare sending it again. It is only a cache: another process does not have it. */
export class Uploads {
  readonly #kept = new Map<number, { upload: Upload; timer: NodeJS.Timeout }>();

  #pop(userId: number, id?: string): Upload | undefined {
    const kept = this.#kept.get(userId);
    if (!kept || (id !== undefined && kept.upload.id !== id)) return undefined;
    clearTimeout(kept.timer);
    this.#kept.delete(userId);
    return kept.upload;
  }

  async keep(userId: number, upload: Upload): Promise<void> {
    const previous = this.#pop(userId);
    this.#kept.set(userId, { upload, timer: setTimeout(() => this.drop(userId).catch(() => {}), KEPT_MS).unref() });
    await previous?.remove();
  }

  /** The caller has to keep it again or remove it. */
  take(userId: number, id: string): Upload {
    const upload = this.#pop(userId, id);
    if (!upload) throw problem('upload_gone');
    return upload;
  }

  async drop(userId: number, id?: string): Promise<void> {
    await this.#pop(userId, id)?.remove();
  }

  async close(): Promise<void> {
    await Promise.all([...this.#kept.keys()].map((userId) => this.drop(userId)));
  }
}
