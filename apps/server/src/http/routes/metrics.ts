import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';

let ofProcess: Registry | undefined;

/** Its monitors run for as long as the process does, so there is one however many servers start. */
function processMetrics(): Registry {
  if (!ofProcess) {
    ofProcess = new Registry();
    collectDefaultMetrics({ register: ofProcess });
  }
  return ofProcess;
}

/** Before the other routes, which it times. Labels hold the pattern of a route, and so no user's text. */
export function registerMetrics(app: App, { rooms, overview }: Services): void {
  const registry = new Registry();
  const registers = [registry];
  const requests = new Histogram({
    name: 'metes_http_request_duration_seconds',
    help: 'HTTP requests by route and status',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60],
    registers,
  });
  const sockets = new Gauge({ name: 'metes_sockets', help: 'Open project sockets', registers });
  const tiles = new Gauge({
    name: 'metes_overview_tiles_drawn',
    help: 'Overview tiles drawn from rows since the start',
    registers,
  });
  app.addHook('onResponse', async ({ method, routeOptions }, { statusCode, elapsedTime }) => {
    requests.observe({ method, route: routeOptions.url ?? 'none', status: statusCode }, elapsedTime / 1000);
  });
  app.get(
    '/metrics',
    { config: { siteAdmin: true }, schema: { summary: "This process's metrics, for Prometheus" } },
    (_, reply) => {
      sockets.set(rooms.socketCount);
      tiles.set(overview.drawCount);
      reply.type(registry.contentType);
      return Registry.merge([processMetrics(), registry]).metrics();
    },
  );
}
