import type { AddressInfo } from 'node:net';
import { Authenticator } from '../access/authenticator.ts';
import { DEFAULT_LIMITS, type Limits } from '../base/limits.ts';
import { StartupError } from '../base/startup-error.ts';
import { type DatabaseOptions, openDatabase } from '../db/database.ts';
import { Events } from '../db/events.ts';
import { migrate } from '../db/migrate.ts';
import { openRedisRelay } from '../live/redis-relay.ts';
import { NO_RELAY } from '../live/relay.ts';
import { Rooms } from '../live/rooms.ts';
import { useGridsFolder } from '../store/crs/grids.ts';
import { listedCrs } from '../store/crs/listed-crs.ts';
import { Feed } from '../store/feed.ts';
import { LargeGeometries } from '../store/large-geometries.ts';
import { Overview } from '../tiles/overview.ts';
import { Transfers } from '../transfer/transfers.ts';
import { type AppOptions, createApp } from './app/app.ts';
import type { Services } from './app/services.ts';
import { prepareStop } from './app/stop-app.ts';
import { type FirstStartOptions, prepareFirstStart } from './first-start.ts';
import { startHousekeeping } from './housekeeping.ts';
import { registerRoutes } from './routes.ts';

export interface ServerOptions extends AppOptions, FirstStartOptions {
  readonly host: string;
  /** 0 takes any free port. */
  readonly port: number;
  readonly database: DatabaseOptions;
  /** Carries live updates between several server processes. */
  readonly redisUrl?: string;
  /** Holds datum grids. */
  readonly gridsDir?: string;
  readonly limits?: Partial<Limits>;
}

export interface RunningServer {
  readonly url: string;
  readonly services: Services;
  /** Lets running requests finish first. */
  close(): Promise<void>;
}

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  useGridsFolder(options.gridsDir);
  // Opens PROJ's database, for which the first save would otherwise wait.
  listedCrs('EPSG:4258');
  const app = await createApp(options, limits);
  const relay = options.redisUrl ? await openRedisRelay(options.redisUrl, app.log) : NO_RELAY;
  const database = await openDatabase(options.database).catch((error) => {
    relay.close();
    throw error;
  });
  const { db } = database;
  const logError = (err: unknown): void => app.log.error({ err }, 'background work failed');
  const events = new Events(database, logError);
  const feed = new Feed(db, events, logError);
  const auth = new Authenticator(db, limits.maxFailedSignIns);
  const overview = new Overview(db, limits);
  const rooms = new Rooms({ db, limits, events, feed, auth, relay, logError });
  const large = new LargeGeometries(limits);
  const transfers = new Transfers(db, limits, 'dataDir' in options.database, large);
  const services = { db, limits, transfers, events, feed, auth, rooms, large, overview };
  const stopHousekeeping = startHousekeeping(db, 'dataDir' in options.database, logError);
  const stopApp = prepareStop(app);
  const close = async (): Promise<void> => {
    stopHousekeeping();
    await rooms.close();
    await stopApp();
    await transfers.close();
    await overview.close();
    await large.close();
    relay.close();
    feed.close();
    await database.close();
  };

  const { host, port } = options;
  try {
    await migrate(db);
    await transfers.sweep();
    await prepareFirstStart(db, options);
    await registerRoutes(app, services);
    await app.ready();
    await app.listen({ host, port }).catch((error: NodeJS.ErrnoException) => {
      const cause = error.code === 'EADDRINUSE' ? 'another program uses that port' : error.message;
      throw new StartupError(`Cannot listen on ${host}:${port}: ${cause}. Choose another --port or --host.`);
    });
  } catch (error) {
    await close();
    throw error;
  }
  const shownHost = host === '0.0.0.0' || host === '::' ? 'localhost' : host.replace(/.*:.*/, '[$&]');
  return { url: `http://${shownHost}:${(app.server.address() as AddressInfo).port}`, services, close };
}
