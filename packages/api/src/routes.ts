import type { z } from 'zod';
import { ACCOUNT_ROUTES } from './routes/accounts.ts';
import { COMMIT_ROUTES } from './routes/commits.ts';
import { FEATURE_ROUTES } from './routes/features.ts';
import { FILE_ROUTES } from './routes/files.ts';
import { LAYER_ROUTES } from './routes/layers.ts';
import { PROJECT_ROUTES } from './routes/projects.ts';

/** The schemas of the routes, by method and path. The server checks requests by them, and the page's calls take their types from them. */
export const ROUTES = {
  ...ACCOUNT_ROUTES,
  ...PROJECT_ROUTES,
  ...LAYER_ROUTES,
  ...FEATURE_ROUTES,
  ...COMMIT_ROUTES,
  ...FILE_ROUTES,
} as const;

export type Route = keyof typeof ROUTES;

type Schemas<R extends Route> = (typeof ROUTES)[R];

type NamesIn<Path> = Path extends `${string}:${infer Name}/${infer Rest}`
  ? Name | NamesIn<Rest>
  : Path extends `${string}:${infer Name}`
    ? Name
    : never;

/** A value for each `:name` in the path. */
export type RouteParams<R extends Route> = { readonly [Name in NamesIn<R>]: string | number };

export type RouteQuery<R extends Route> =
  Schemas<R> extends { querystring: infer Schema } ? Partial<z.output<Schema>> : never;

export type RouteBody<R extends Route> = Schemas<R> extends { body: infer Schema } ? z.input<Schema> : never;

export type RouteReply<R extends Route> =
  Schemas<R> extends { response: infer Replies } ? z.output<Replies[keyof Replies]> : never;
