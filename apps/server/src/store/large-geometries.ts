import type { GeometryFormat } from '@metes/api/features';
import { formatWkb, type Geometry, vertexCount } from '@metes/geometry';
import { isRefusal, type Refusal } from '@metes/refusals';
import type { Limits } from '../base/limits.ts';
import { WorkerPool } from '../base/worker-pool.ts';
import type { Invalidity, LargeGeometryJobs } from './large-geometries.worker.ts';
import { unpack } from './packed.ts';

/** Below these, the work takes a few hundredths of a second and is done where it is needed. */
const LARGE_VERTICES = 20_000;
export const LARGE_BYTES = LARGE_VERTICES * 16;

export function isLarge(geometry: Geometry | null | undefined): geometry is Geometry {
  return !!geometry && vertexCount(geometry) >= LARGE_VERTICES;
}

/** The members of a collection may overlap; otherwise the same parts are as valid in one type as in another. */
function isJudgedAlike(a: Geometry, b: Geometry): boolean {
  return (a.type === 'GEOMETRYCOLLECTION') === (b.type === 'GEOMETRYCOLLECTION');
}

/** Parses, checks and formats large geometries off the event loop, on threads that no geometry operation can occupy. */
export class LargeGeometries {
  readonly #pool: WorkerPool<LargeGeometryJobs>;
  /** By parts, which fitting a geometry to its layer's type keeps. */
  readonly #judged = new WeakMap<Geometry['parts'], { geometry: Geometry; invalidity: Invalidity }>();

  constructor({ geometryTimeoutMs }: Limits) {
    const source = new URL('./large-geometries.worker.ts', import.meta.url);
    this.#pool = new WorkerPool(source, { timeLimitMs: geometryTimeoutMs });
  }

  async parseWkt(text: string): Promise<Geometry | Refusal> {
    const read = await this.#pool.run('readLargeWkt', [text]);
    if (isRefusal(read)) return read;
    const geometry = await unpack(read.packed);
    this.#judged.set(geometry.parts, { geometry, invalidity: read.invalidity });
    return geometry;
  }

  /** The answer is remembered, so asking before a lock is taken spares the wait while it is held. */
  async validityProblem(geometry: Geometry): Promise<Invalidity> {
    const judged = this.#judged.get(geometry.parts);
    if (judged && isJudgedAlike(judged.geometry, geometry)) return judged.invalidity;
    const invalidity = await this.#pool.run('checkLargeWkb', [formatWkb(geometry)]);
    this.#judged.set(geometry.parts, { geometry, invalidity });
    return invalidity;
  }

  /** As JSON in UTF-8. */
  format(wkb: Uint8Array, format: GeometryFormat): Promise<Uint8Array | Refusal> {
    return this.#pool.run('formatLargeWkb', [wkb, format]);
  }

  close(): Promise<void> {
    return this.#pool.close();
  }
}
