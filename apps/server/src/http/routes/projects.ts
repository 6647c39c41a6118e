import { noContentSchema } from '@metes/api/common';
import {
  newProjectSchema,
  projectParamsSchema as params,
  projectListSchema,
  projectPatchSchema,
  projectSchema,
} from '@metes/api/projects';
import { assertRole, findAccesses } from '../../access/roles.ts';
import { inBriefTransaction, inTransaction } from '../../db/transaction.ts';
import {
  createProject,
  deleteProject,
  describeProject,
  describeProjects,
  updateProject,
} from '../../projects/projects.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';

const PROJECT = '/api/projects/:project';

export function registerProjectRoutes(app: App, { db, limits }: Services): void {
  app.get(
    '/api/projects',
    { schema: { summary: 'List your projects', response: { 200: projectListSchema } } },
    async ({ user }) => ({ projects: await describeProjects(db, await findAccesses(db, user)) }),
  );

  app.post(
    '/api/projects',
    { schema: { summary: 'Create a project', body: newProjectSchema, response: { 201: projectSchema } } },
    async ({ user, body }, reply) => {
      const access = await inTransaction(db, (tx) => createProject(tx, user, body));
      return reply.code(201).send(await describeProject(db, access));
    },
  );

  app.get(PROJECT, { schema: { summary: 'Read a project', params, response: { 200: projectSchema } } }, (request) =>
    describeProject(db, request.access),
  );

  app.patch(
    PROJECT,
    {
      config: { role: 'editor' },
      schema: { summary: 'Change a project', params, body: projectPatchSchema, response: { 200: projectSchema } },
    },
    async ({ access, body }) => {
      if ((body.name ?? body.crs ?? body.automaticTransactionGroup) !== undefined) assertRole(access, 'admin');
      await inTransaction(db, (tx) => updateProject(tx, access, body));
      return describeProject(db, access);
    },
  );

  app.delete(
    PROJECT,
    {
      config: { role: 'admin' },
      schema: { summary: 'Delete a project with its layers and history', params, response: { 204: noContentSchema } },
    },
    async (request, reply) => {
      await inBriefTransaction({ db, limits }, (tx) => deleteProject(tx, request.access));
      return reply.code(204).send();
    },
  );
}
