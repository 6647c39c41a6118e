import { refuse } from '@metes/refusals';
import * as z from 'zod/mini';
import { mergedValues, proposeMerge } from '../merge/merge-features.ts';
import { toleranceArgument, valuesArgument } from './arguments.ts';
import { defineTool } from './tool-record.ts';

/** Without `values`, the fields' merge policies give them. */
export const mergeTool = defineTool({
  id: 'merge',
  forms: [z.object({ values: valuesArgument, boundaryTolerance: toleranceArgument })],
  propose({ layer, features, args }) {
    if (features.length < 2) return refuse('too_few_features');
    return proposeMerge(
      layer,
      features,
      args.values ?? mergedValues(layer, features),
      args.boundaryTolerance?.vertexReach,
    );
  },
});
