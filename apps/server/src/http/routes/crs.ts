import { createHash } from 'node:crypto';
import type { Position } from '@metes/geometry';
import { AccuracyTally, conversionRefusal, createTransform, isFinitePosition } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { Problem, problem } from '../../base/problem.ts';
import { planCrs, storeCrs } from '../../store/crs/custom-crs.ts';
import { loadGrid } from '../../store/crs/grids.ts';
import { requireCrs, searchCrs, toJsonDefinition } from '../../store/crs-catalogue.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { Services } from '../app/services.ts';

export function registerCrsRoutes(app: App, { db }: Services): void {
  app.route({
    ...declared('GET /api/crs'),
    handler: async ({ query }) => {
      const found = await searchCrs(db, query.q);
      return { results: found.map(({ code, name, proj4, geographic }) => ({ code, name, proj4, geographic })) };
    },
  });

  app.route({
    ...declared('GET /api/crs/:code'),
    handler: async (request) => toJsonDefinition(await requireCrs(db, request.params.code, 404)),
  });

  app.route({
    ...declared('POST /api/crs'),
    config: { siteAdmin: true },
    handler: async ({ body }, reply) => {
      const planned = await planCrs(db, body.definition, { name: body.name });
      if (isRefusal(planned)) throw new Problem(planned);
      await storeCrs(db, planned);
      return reply.code(planned.wkt === undefined ? 200 : 201).send(toJsonDefinition(planned.entry));
    },
  });

  app.route({
    ...declared('POST /api/crs/transform'),
    handler: async ({ body }) => {
      const from = await requireCrs(db, body.from);
      const to = await requireCrs(db, body.to);
      const refusal = conversionRefusal(from, to);
      if (refusal) throw new Problem(refusal);
      const points = body.points.map(([x, y, ...rest]): Position => [x, y, ...rest]);
      const tally = new AccuracyTally(from, to, points);
      const operations = tally.operations();
      const doubt = tally.doubt();
      return {
        points: points.map(createTransform(from, to)).map((point) => (isFinitePosition(point) ? point : null)),
        accuracy: operations[0]?.accuracy ?? null,
        operation: operations.map(({ name }) => name).join('; '),
        warnings: doubt ? [{ code: doubt.code, detail: doubt.reason }] : [],
      };
    },
  });

  app.route({
    ...declared('GET /api/crs/grids/:name'),
    handler: async ({ params, headers }, reply) => {
      const bytes = await loadGrid(params.name);
      if (!bytes) throw problem('not_found.grid', { grid: params.name });
      const tag = `"${createHash('sha1').update(bytes).digest('hex')}"`;
      reply.headers({ 'cache-control': 'private, no-cache', etag: tag }).type('application/octet-stream');
      if (headers['if-none-match'] === tag) return reply.code(304).send();
      return reply.send(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    },
  });
}
