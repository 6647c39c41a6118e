import { setImmediate } from 'node:timers/promises';
import type { FastifyRequest } from 'fastify';
import { parseRequestJson } from '../../base/exact-json.ts';
import { DEFAULT_LIMITS, type Limits } from '../../base/limits.ts';
import { problem } from '../../base/problem.ts';
import type { App } from './app.ts';

/** Drops a byte-order mark, and refuses bytes that it would otherwise garble. */
const utf8 = new TextDecoder('utf-8', { fatal: true });

const LONG_BODY_BYTES = 4 * 1024 * 1024;

/** Each pass over a long body takes a while, so other requests get a turn between them. */
async function parseBody(body: Buffer, maxItems: number): Promise<unknown> {
  if (body.length < LONG_BODY_BYTES) return parseRequestJson(utf8.decode(body), maxItems);
  const text = utf8.decode(await setImmediate(body));
  return setImmediate(parseRequestJson(await setImmediate(text), maxItems));
}

export function registerJsonBodies(app: App, { maxVertices, maxEdits }: Limits): void {
  const maxItems = Math.max(maxVertices, maxEdits, DEFAULT_LIMITS.maxVertices);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('application/json', { parseAs: 'buffer' }, async (_: FastifyRequest, body: Buffer) => {
    try {
      return body.length === 0 ? undefined : await parseBody(body, maxItems);
    } catch (error) {
      if (error instanceof RangeError) {
        throw problem('too_large.body', { message: error.message, edits: maxEdits, vertices: maxVertices });
      }
      const cause = error instanceof SyntaxError ? error.message : 'It is not UTF-8';
      throw problem('invalid_json', { cause });
    }
  });
}
