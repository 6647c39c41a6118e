import { commitReplySchema } from '@metes/api/commits';
import { noContentSchema, textSchema } from '@metes/api/common';
import { projectParamsSchema } from '@metes/api/projects';
import { type SessionSummary, saveSchema, sessionListSchema } from '@metes/api/sessions';
import { layersOf } from '@metes/buffer';
import { type Access, mayManageSession } from '@metes/model';
import { problem } from '../../base/problem.ts';
import type { Db } from '../../db/database.ts';
import { inBriefTransaction, inSnapshot } from '../../db/transaction.ts';
import { discardEdits } from '../../sessions/discard.ts';
import { saveSession } from '../../sessions/save.ts';
import { readSessions } from '../../sessions/store.ts';
import { foldSession, lockSession } from '../../sessions/stored-session.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';

const SESSIONS = '/api/projects/:project/sessions';
const params = projectParamsSchema.extend({ owner: textSchema });

async function listSessions(db: Db, access: Access): Promise<SessionSummary[]> {
  const summaries: SessionSummary[] = [];
  for (const row of (await readSessions(db, access.project)).filter(({ length }) => length > 0)) {
    const { standing, setAside } = (await foldSession(db, access, row)).fold;
    const layers = [...new Set([...standing.values()].flatMap(layersOf))];
    summaries.push({
      owner: row.owner,
      updated: row.updated.toISOString(),
      edits: standing.size,
      setAside: setAside.size,
      layers,
    });
  }
  return summaries.filter(({ edits, setAside }) => edits + setAside > 0);
}

export function registerSessionRoutes(app: App, services: Services): void {
  const { db, rooms } = services;
  app.get(
    SESSIONS,
    {
      schema: {
        summary: 'List the edit sessions that hold unsaved edits',
        params: projectParamsSchema,
        response: { 200: sessionListSchema },
      },
    },
    async (request) => ({ sessions: await inSnapshot(db, (tx) => listSessions(tx, request.access)) }),
  );

  app.post(
    `${SESSIONS}/:owner/save`,
    {
      config: { role: 'contributor' },
      schema: {
        summary: "Commit an edit session's unsaved edits",
        description: 'It takes the rights that the edits need. `commit` is null if there was nothing to write.',
        params,
        body: saveSchema,
        response: { 200: commitReplySchema },
      },
    },
    async ({ access, params: { owner }, body }) => {
      const reply = await inBriefTransaction(services, (tx) => saveSession(tx, access, { ...body, owner }, services));
      await rooms.catchUp(access.project, owner);
      return reply;
    },
  );

  app.delete(
    `${SESSIONS}/:owner`,
    {
      schema: {
        summary: 'Discard your own edit session or, as an admin, any',
        params,
        response: { 204: noContentSchema },
      },
    },
    async ({ access, params: { owner } }, reply) => {
      if (!mayManageSession(access, owner)) throw problem('forbidden.discard_others');
      await inBriefTransaction(services, async (tx) =>
        discardEdits(tx, await lockSession(tx, access, owner), access.username),
      );
      return reply.code(204).send();
    },
  );
}
