import type { SessionSummary } from '@metes/api/sessions';
import { isDiscarded, layersOf } from '@metes/buffer';
import { type Access, mayManageSession } from '@metes/model';
import { problem } from '../../base/problem.ts';
import type { Db } from '../../db/database.ts';
import { inBriefTransaction, inSnapshot } from '../../db/transaction.ts';
import { discardSession } from '../../sessions/discard.ts';
import { saveSession } from '../../sessions/save.ts';
import { readSessions } from '../../sessions/store.ts';
import { foldSession } from '../../sessions/stored-session.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import { once } from '../app/idempotency.ts';
import type { Services } from '../app/services.ts';

async function listSessions(db: Db, access: Access): Promise<SessionSummary[]> {
  const summaries: SessionSummary[] = [];
  for (const row of (await readSessions(db, access.project)).filter(({ length }) => length > 0)) {
    const { fold } = await foldSession(db, access, row);
    const { standing, setAside } = fold;
    const superseded = fold.superseded();
    const waiting = [...setAside.values()].filter((aside) => !isDiscarded(aside) && !superseded.has(aside.edit));
    const layers = [...new Set([...standing.values()].flatMap(layersOf))];
    summaries.push({
      owner: row.owner,
      updated: row.updated.toISOString(),
      edits: standing.size,
      setAside: waiting.length,
      layers,
    });
  }
  return summaries.filter(({ edits, setAside }) => edits + setAside > 0);
}

export function registerSessionRoutes(app: App, services: Services): void {
  const { db, rooms } = services;
  app.route({
    ...declared('GET /api/projects/:project/sessions'),
    handler: async (request) => ({ sessions: await inSnapshot(db, (tx) => listSessions(tx, request.access)) }),
  });

  app.route({
    ...declared('POST /api/projects/:project/sessions/:owner/save'),
    config: { role: 'contributor' },
    handler: async (request) => {
      const { access, body } = request;
      const { owner } = request.params;
      const reply = await once(services, request, access.project, (tx) =>
        saveSession(tx, access, { ...body, owner }, services),
      );
      await rooms.catchUp(access.project, owner);
      return reply;
    },
  });

  app.route({
    ...declared('DELETE /api/projects/:project/sessions/:owner'),
    handler: async ({ access, params: { owner } }, reply) => {
      if (!mayManageSession(access, owner)) throw problem('forbidden.discard_others');
      await inBriefTransaction(services, (tx) => discardSession(tx, access, owner));
      return reply.code(204).send();
    },
  });
}
