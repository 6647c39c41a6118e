import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import type { GeometryFormat, WireFeature } from '@metes/api/features';
import { isRefusal } from '@metes/refusals';
import type { FastifyReply } from 'fastify';
import { LARGE_BYTES, type LargeGeometries } from '../../store/large-geometries.ts';
import { toFeature, type VersionedRow } from '../../store/read-features.ts';
import { unreadableGeometry } from '../../store/rows.ts';
import type { StoredLayer } from '../../store/stored-layer.ts';
import { writeFeature } from '../../store/wire.ts';

export interface LayerRows {
  readonly layer: StoredLayer;
  readonly rows: readonly VersionedRow[];
}

/**
 * The body of a reply that `wrap` makes of the features. Large geometries are never parsed on this thread: a worker
 * formats them, and the body is then a stream of the same JSON.
 */
export async function featureBody<Body>(
  large: LargeGeometries,
  reply: Pick<FastifyReply, 'raw'>,
  { layer, rows }: LayerRows,
  format: GeometryFormat,
  wrap: (features: WireFeature[]) => Body,
): Promise<Body> {
  const gap = randomUUID();
  const formatted: Uint8Array[] = [];
  const features: WireFeature[] = [];
  for (const row of rows) {
    if (!row.wkb || row.wkb.length < LARGE_BYTES) {
      features.push(writeFeature(toFeature(layer, row, row.version), format));
      continue;
    }
    const json = await large.format(row.wkb, format);
    if (isRefusal(json)) throw unreadableGeometry(layer, row, json);
    formatted.push(json);
    features.push({ ...writeFeature(toFeature(layer, { ...row, wkb: null }, row.version), format), geometry: gap });
  }
  if (formatted.length === 0) return wrap(features);
  const pieces = JSON.stringify(wrap(features))
    .split(`"${gap}"`)
    .flatMap((text, at) => (at === 0 ? Buffer.from(text) : [formatted[at - 1], Buffer.from(text)]));
  reply.raw.setHeader('content-type', 'application/json; charset=utf-8');
  return Readable.from(pieces, { objectMode: false }) as Body;
}
