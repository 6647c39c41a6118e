import { assertRole, findAccesses } from '../../access/roles.ts';
import { inBriefTransaction, inTransaction } from '../../db/transaction.ts';
import { projectPatchOf } from '../../projects/based-change.ts';
import {
  createProject,
  deleteProject,
  describeProject,
  describeProjects,
  updateProject,
} from '../../projects/projects.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { Services } from '../app/services.ts';

export function registerProjectRoutes(app: App, { db, limits }: Services): void {
  app.route({
    ...declared('GET /api/projects'),
    handler: async ({ user }) => ({ projects: await describeProjects(db, await findAccesses(db, user)) }),
  });

  app.route({
    ...declared('POST /api/projects'),
    handler: async ({ user, body }, reply) => {
      const access = await inTransaction(db, (tx) => createProject(tx, user, body));
      return reply.code(201).send(await describeProject(db, access));
    },
  });

  app.route({
    ...declared('GET /api/projects/:project'),
    handler: (request) => describeProject(db, request.access),
  });

  app.route({
    ...declared('PATCH /api/projects/:project'),
    config: { role: 'editor' },
    handler: async ({ access, body }) => {
      if ((body.name ?? body.crs ?? body.automaticTransactionGroup) !== undefined) assertRole(access, 'admin');
      await inTransaction(db, async (tx) => updateProject(tx, access, await projectPatchOf(tx, access, body)));
      return describeProject(db, access);
    },
  });

  app.route({
    ...declared('DELETE /api/projects/:project'),
    config: { role: 'admin' },
    handler: async (request, reply) => {
      await inBriefTransaction({ db, limits }, (tx) => deleteProject(tx, request.access));
      return reply.code(204).send();
    },
  });
}
