import * as z from 'zod/mini';
import { geometryArgument, valuesArgument } from './arguments.ts';
import { defineTool } from './tool-record.ts';

/** It keeps the shape as it was drawn, so that Avoid overlap can cut it anew. A script has `insert` instead. */
export const addFeatureTool = defineTool({
  id: 'addFeature',
  forms: [z.object({ shape: geometryArgument, values: valuesArgument })],
  propose: ({ layer, args, read }) => ({
    label: 'Add feature',
    changes: [{ op: 'insert', layer: layer.id, geometry: read(args.shape, 'shape'), properties: args.values }],
  }),
});
