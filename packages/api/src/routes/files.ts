import { z } from 'zod';
import { noContentSchema } from '../common.ts';
import { layerParamsSchema } from '../layers.ts';
import { IMPORT_EVENTS_TYPE } from '../media-types.ts';
import { projectParamsSchema } from '../projects.ts';
import {
  exportQuerySchema,
  exportRequestSchema,
  importQuerySchema,
  importReplySchema,
  previewQuerySchema,
  previewSchema,
} from '../transfer.ts';

const TAKES_FILE = "The body is the file's bytes, with any Content-Type.";
const GIVES_FILE = 'The reply is the file. Its Metes-Warnings header lists, as JSON, what the format could not hold.';

export const FILE_ROUTES = {
  'POST /api/projects/:project/imports/preview': {
    summary: 'Describe a file without importing it',
    description: TAKES_FILE,
    params: projectParamsSchema,
    querystring: previewQuerySchema,
    response: { 200: previewSchema },
  },
  'DELETE /api/projects/:project/imports/preview/:upload': {
    summary: 'Drop a previewed file',
    params: projectParamsSchema.extend({ upload: z.string() }),
    response: { 204: noContentSchema },
  },
  'POST /api/projects/:project/imports': {
    summary: 'Import a file, all or nothing',
    description: `${TAKES_FILE} With "Accept: ${IMPORT_EVENTS_TYPE}" the reply is a 200 with lines of progress, then the result or a problem.`,
    params: projectParamsSchema,
    querystring: importQuerySchema,
    response: { 201: importReplySchema },
  },
  'GET /api/projects/:project/layers/:layer/export': {
    summary: 'Export a layer',
    description: GIVES_FILE,
    params: layerParamsSchema,
    querystring: exportQuerySchema,
  },
  'POST /api/projects/:project/layers/:layer/export': {
    summary: 'Export some features of a layer',
    description: GIVES_FILE,
    params: layerParamsSchema,
    body: exportRequestSchema,
  },
} as const;
