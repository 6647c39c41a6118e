import { slugSchema } from '@metes/api/common';
import { catchUp, followOutsideChanges } from '../../attach/outside-changes.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';

/** Looking at a table takes a moment, which a small commit in a project of many layers should not pay for each. */
function layersMeant(layer: string | undefined, body: unknown): string[] | undefined {
  const { edits } = (body ?? {}) as { edits?: unknown };
  const named = layer === undefined ? Array.isArray(edits) && edits.map((edit) => edit?.layer) : [layer];
  return named ? [...new Set(named)].filter((id) => slugSchema.safeParse(id).success) : undefined;
}

/**
 * Every request to a project first catches up with other programs, so it never meets a table that has changed under
 * its layer, and nothing is lost while no server runs. Open projects also catch up by themselves.
 */
export function registerOutsideChanges(app: App, { db, events, feed }: Services): void {
  const logError = (err: unknown): void => app.log.error({ err }, 'following an outside change failed');
  app.addHook('preHandler', async ({ params, body }) => {
    const { project, layer } = params as { project?: string; layer?: string };
    // Whatever is wrong with a table, its project must open and its layer must be removable.
    if (project !== undefined) await catchUp(db, project, layersMeant(layer, body)).catch(logError);
  });

  const stop = followOutsideChanges(db, events, feed, logError);
  app.addHook('onClose', async () => stop());
}
