import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { constants } from 'node:zlib';
import compress from '@fastify/compress';
import cookie from '@fastify/cookie';
import helmet from '@fastify/helmet';
import fastify, { type FastifyBaseLogger, type FastifyError, type FastifyInstance } from 'fastify';
import { validatorCompiler, type ZodTypeProvider } from 'fastify-type-provider-zod';
import { DEFAULT_LIMITS, type Limits } from '../../base/limits.ts';
import { sendError } from './errors.ts';
import { registerJsonBodies } from './json-body.ts';

export type App = FastifyInstance<Server, IncomingMessage, ServerResponse, FastifyBaseLogger, ZodTypeProvider>;

export interface AppOptions {
  readonly logLevel?: string;
  /** Believe the X-Forwarded headers that the nearest proxy sets. */
  readonly trustProxy?: boolean;
}

const CONTENT_SECURITY_POLICY = {
  defaultSrc: ["'self'"],
  // A basemap is any XYZ address that the user chooses.
  imgSrc: ["'self'", 'data:', 'blob:', 'https:', 'http:'],
  fontSrc: ["'self'", 'data:'],
  styleSrc: ["'self'", "'unsafe-inline'"],
  scriptSrc: ["'self'", "'wasm-unsafe-eval'"],
  workerSrc: ["'self'", 'blob:'],
  objectSrc: ["'none'"],
  baseUri: ["'none'"],
  formAction: ["'self'"],
  frameAncestors: ["'none'"],
};

/** A database error also carries the row that failed, or the connection with its password. */
function describeError({ name, message, stack = '', code }: FastifyError): {
  type: string;
  message: string;
  stack: string;
  code: string;
} {
  return { type: name, message, stack, code };
}

/** Fastify with everything that all routes share, and no routes yet. */
export async function createApp(
  { logLevel = 'warn', trustProxy = false }: AppOptions,
  limits: Limits = DEFAULT_LIMITS,
): Promise<App> {
  const app: App = fastify({
    logger: { level: logLevel, serializers: { err: describeError } },
    trustProxy: trustProxy && ((_: string, hop: number): boolean => hop === 0),
    frameworkErrors: sendError,
    routerOptions: { maxParamLength: 1000 },
  }).withTypeProvider<ZodTypeProvider>();
  app.setValidatorCompiler(validatorCompiler);
  // The compiler holds replies to their schemas; checking 10,000 features again at run time would only cost time.
  app.setSerializerCompiler(() => (data) => JSON.stringify(data));
  app.setErrorHandler(sendError);
  registerJsonBodies(app, limits);
  await app.register(cookie);
  await app.register(helmet, {
    contentSecurityPolicy: { useDefaults: false, directives: CONTENT_SECURITY_POLICY },
    // OpenStreetMap's tile servers ask for a referrer.
    referrerPolicy: { policy: 'strict-origin-when-cross-origin' },
    // Whoever provides TLS decides this for the whole domain.
    strictTransportSecurity: false,
    xFrameOptions: { action: 'deny' },
  });
  await app.register(compress, {
    encodings: ['gzip'],
    zlibOptions: { level: constants.Z_BEST_SPEED },
    globalDecompression: false,
  });
  return app;
}
