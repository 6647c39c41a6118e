import { type GeometryOperation, geometryArgumentSchemas, geometryReplySchema } from '@metes/api/geometry';
import { problem } from '../../base/problem.ts';
import { WorkerPool } from '../../base/worker-pool.ts';
import type { GeometryJobs } from '../../geometry/geometry.worker.ts';
import type { App } from '../app/app.ts';
import { untilHangUp } from '../app/hang-up.ts';
import type { Services } from '../app/services.ts';

export function registerGeometryRoutes(app: App, { limits }: Services): void {
  const source = new URL('../../geometry/geometry.worker.ts', import.meta.url);
  const pool = new WorkerPool<GeometryJobs>(source, { timeLimitMs: limits.geometryTimeoutMs });
  app.addHook('onClose', () => pool.close());

  // A route for each op lets the OpenAPI document list each one's arguments.
  const ops = Object.keys(geometryArgumentSchemas) as GeometryOperation[];
  for (const op of ops) {
    const schema = {
      summary: `Geometry operation ${op}`,
      body: geometryArgumentSchemas[op],
      response: { 200: geometryReplySchema },
    };
    app.post(`/api/geometry/${op}`, { bodyLimit: limits.maxCommitBytes, schema }, ({ body }, reply) =>
      pool.run('runOperation', [op, body, limits.maxVertices], untilHangUp(reply)),
    );
  }

  app.post('/api/geometry/:op', { schema: { hide: true } }, () => {
    throw problem('unknown_operation', { ops: ops.join(', ') });
  });
}
