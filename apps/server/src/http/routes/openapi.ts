import swagger from '@fastify/swagger';
import { PROBLEM_TYPE } from '@metes/api/media-types';
import { problemSchema } from '@metes/api/problem';
import { jsonSchemaTransform, jsonSchemaTransformObject } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { version } from '../../../../../package.json';
import type { App } from '../app/app.ts';

/** Describes the routes that are added after it, from their zod schemas. */
export async function registerOpenApi(app: App): Promise<void> {
  const { $schema: _, ...problem } = z.toJSONSchema(problemSchema);
  const failure = {
    description: 'A problem document',
    content: { [PROBLEM_TYPE]: { schema: { $ref: '#/components/schemas/Problem' } } },
  };
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'Metes', version },
      components: {
        schemas: { Problem: problem as object },
        securitySchemes: { bearer: { type: 'http', scheme: 'bearer' }, basic: { type: 'http', scheme: 'basic' } },
      },
      security: [{ bearer: [] }, { basic: [] }],
    },
    transform: (route) => {
      const { schema, url } = jsonSchemaTransform(route);
      return { url, schema: route.route.config?.public ? { ...schema, security: [] } : schema };
    },
    transformObject: (documents) => {
      const document = jsonSchemaTransformObject(documents);
      for (const path of Object.values(document.paths ?? {})) {
        for (const operation of Object.values(path ?? {}) as { responses: Record<string, unknown> }[]) {
          operation.responses.default = failure;
        }
      }
      return document;
    },
  });
  app.get('/api/openapi.json', { config: { public: true }, schema: { summary: 'This description' } }, () =>
    app.swagger(),
  );
}
