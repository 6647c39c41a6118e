import type { EditProblem } from '@metes/api/commits';
import { featureIdSchema, propertiesSchema } from '@metes/api/common';
import { WARNINGS_HEADER } from '@metes/api/export-formats';
import { featureParamsSchema } from '@metes/api/features';
import { layerParamsSchema } from '@metes/api/layers';
import type { Geometry } from '@metes/geometry';
import { editingRefusal, type Feature, type FeatureId } from '@metes/model';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { Problem, problem } from '../../base/problem.ts';
import { commit } from '../../commit/commit.ts';
import { keyField } from '../../commit/new-keys.ts';
import type { CommitChange } from '../../commit/request.ts';
import type { Tx } from '../../db/database.ts';
import { keysOf, readFeaturesById } from '../../store/read-features.ts';
import { noSuchFeature } from '../../store/reading-layer.ts';
import { lockKeys } from '../../store/rows.ts';
import { holdLayer, type StoredLayer } from '../../store/stored-layer.ts';
import type { App } from '../app/app.ts';
import type { LayerRequest } from '../app/guard.ts';
import { once } from '../app/idempotency.ts';
import type { Services } from '../app/services.ts';
import { warningsHeader } from '../app/warnings-header.ts';
import { chooseCrs, collectionCrs } from './crs.ts';
import { ITEM, ITEMS, serviceUrl, setHeader } from './documents.ts';
import { entityTag } from './items.ts';
import { receiveGeometry } from './received-geometry.ts';
import { createdProperties, patchedProperties, replacedProperties } from './received-properties.ts';

const MESSAGE = 'Saved through OGC API - Features';

const patchSchema = z.looseObject({ geometry: z.unknown().optional(), properties: propertiesSchema.nullish() });
const featureBodySchema = patchSchema.extend({
  type: z.literal('Feature', 'Send one GeoJSON Feature'),
  id: featureIdSchema.nullish(),
});

interface Saved {
  readonly id: FeatureId;
  readonly tag?: string;
  readonly warnings?: readonly EditProblem[];
}

type Writing = FastifyRequest & LayerRequest;

async function geometryOfBody(
  tx: Tx,
  request: Writing,
  layer: StoredLayer,
  value: unknown,
  stored?: Feature,
): Promise<Geometry | null | undefined> {
  const systems = await collectionCrs(tx, layer);
  const crs = chooseCrs(systems, request.headers['content-crs']?.toString(), 'Content-Crs');
  return value === undefined ? undefined : receiveGeometry(value, layer, systems, crs, stored?.geometry ?? null);
}

/** The row stays locked, so nothing can come between the check of If-Match and the write. */
async function lockFeature(tx: Tx, { headers }: Writing, layer: StoredLayer, id: string): Promise<Feature> {
  await lockKeys(tx, layer, keysOf(layer, [id]));
  const [feature] = await readFeaturesById(tx, layer, [id]);
  if (!feature) throw noSuchFeature(layer, id);
  // A proxy that compresses replies marks their tags as weak.
  const tags = headers['if-match']?.split(',').map((tag) => tag.trim().replace(/^W\//, ''));
  if (!tags || tags.includes('*') || tags.includes(entityTag(feature))) return feature;
  throw problem('precondition_failed', { id });
}

export function registerWriteRoutes(app: App, services: Services): void {
  const bodyLimit = services.limits.maxCommitBytes;

  /** Commits what `prepare` gives, and returns the feature's id and new tag. */
  const save = (request: Writing, prepare: (tx: Tx, layer: StoredLayer) => Promise<CommitChange>): Promise<Saved> =>
    once(services, request, request.access.project, async (tx) => {
      const { access, params } = request;
      const layer = await holdLayer(tx, access, params.layer);
      const refusal = editingRefusal(access, layer);
      if (refusal) throw new Problem(refusal);
      const change = await prepare(tx, layer);
      const isIdle =
        change.op === 'update' && change.geometry === undefined && Object.keys(change.properties ?? {}).length === 0;
      const batch = { changes: [change], message: MESSAGE, snapToPrecision: true };
      const reply = isIdle ? undefined : (await commit(tx, access, batch, services)).reply;
      const id = reply ? (reply.results[0].id as FeatureId) : change.id;
      return { id, tag: (await readFeaturesById(tx, layer, [id])).map(entityTag).at(0), warnings: reply?.warnings };
    });
  const answer = (reply: FastifyReply, status: number, { tag, warnings }: Saved): FastifyReply => {
    if (tag) setHeader(reply, 'ETag', tag);
    if (warnings?.length) setHeader(reply, WARNINGS_HEADER, warningsHeader(warnings));
    return reply.code(status).send();
  };

  app.post(
    ITEMS,
    { config: { role: 'contributor' }, bodyLimit, schema: { params: layerParamsSchema, body: featureBodySchema } },
    async (request, reply) => {
      const { body, params } = request;
      const saved = await save(request, async (tx, layer) => {
        const properties = createdProperties(layer, body.properties ?? {});
        const key = layer.mapping.key.next === null ? keyField(layer) : undefined;
        const geometry = (await geometryOfBody(tx, request, layer, body.geometry)) ?? null;
        const named: Feature['properties'] = key && body.id != null ? { [key.name]: String(body.id) } : {};
        return { op: 'insert', layer: layer.id, id: '', geometry, properties: { ...named, ...properties } };
      });
      setHeader(
        reply,
        'Location',
        `${serviceUrl(request, params.project)}/collections/${params.layer}/items/${encodeURIComponent(saved.id)}`,
      );
      return answer(reply, 201, saved);
    },
  );

  const config = { role: 'editor' } as const;
  for (const [method, body] of [
    ['PUT', featureBodySchema],
    ['PATCH', patchSchema],
  ] as const) {
    app.route({
      method,
      url: ITEM,
      config,
      bodyLimit,
      schema: { params: featureParamsSchema, body },
      handler: async (request, reply) => {
        const { geometry: given = method === 'PUT' ? null : undefined, properties } = request.body;
        const saved = await save(request, async (tx, layer) => {
          const stored = await lockFeature(tx, request, layer, request.params.id);
          const geometry = await geometryOfBody(tx, request, layer, given, stored);
          const changed = (method === 'PUT' ? replacedProperties : patchedProperties)(
            layer,
            stored.properties,
            properties ?? {},
          );
          return { op: 'update', layer: layer.id, id: stored.id, geometry, properties: changed };
        });
        return answer(reply, 204, saved);
      },
    });
  }

  app.delete(ITEM, { config, schema: { params: featureParamsSchema } }, async (request, reply) => {
    const saved = await save(request, async (tx, layer) => {
      const { id } = await lockFeature(tx, request, layer, request.params.id);
      return { op: 'delete', layer: layer.id, id };
    });
    return answer(reply, 204, saved);
  });
}
