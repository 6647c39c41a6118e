import { refuse } from '@metes/refusals';
import * as z from 'zod/mini';
import { mergedValues, proposeMerge } from '../merge/merge-features.ts';
import { idArgument, toleranceArgument, valuesArgument } from './arguments.ts';
import { defineTool } from './tool-record.ts';

/** Without `values`, the fields' merge policies give them. */
export const mergeTool = defineTool({
  id: 'merge',
  forms: [z.object({ values: valuesArgument, keep: z.optional(idArgument), boundaryTolerance: toleranceArgument })],
  propose({ layer, features, args }) {
    if (features.length < 2) return refuse('too_few_features');
    const survivor = features.find(({ id }) => String(id) === String(args.keep));
    if (args.keep !== undefined && !survivor)
      return refuse('invalid_request.argument', { path: 'args.keep', message: 'It has to be one of the ids.' });
    return proposeMerge(
      layer,
      features,
      args.values ?? mergedValues(layer, features),
      args.boundaryTolerance?.vertexReach,
      survivor,
    );
  },
});
