import type { FastifyRequest } from 'fastify';
import { parseRequestJson } from '../exact-json.ts';
import { DEFAULT_LIMITS, type Limits } from '../limits.ts';
import { Problem } from '../problem.ts';
import type { App } from './app.ts';

/** Drops a byte-order mark, and refuses bytes that it would otherwise garble. */
const utf8 = new TextDecoder('utf-8', { fatal: true });

export function registerJsonBodies(app: App, { maxVertices, maxEdits }: Limits): void {
  const maxItems = Math.max(maxVertices, maxEdits, DEFAULT_LIMITS.maxVertices);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('application/json', { parseAs: 'buffer' }, async (_: FastifyRequest, body: Buffer) => {
    try {
      return body.length === 0 ? undefined : parseRequestJson(utf8.decode(body), maxItems);
    } catch (error) {
      if (error instanceof RangeError) {
        const detail = `${error.message}. The limits are ${maxEdits} edits, and ${maxVertices} vertices in a geometry.`;
        throw new Problem(413, 'too_large', detail);
      }
      const cause = error instanceof SyntaxError ? error.message : 'It is not UTF-8';
      throw new Problem(400, 'invalid_json', `The body cannot be read as JSON. ${cause}.`);
    }
  });
}
