import { noContentSchema } from '@metes/api/common';
import { memberListSchema, memberSchema, membershipSchema, projectParamsSchema } from '@metes/api/projects';
import { z } from 'zod';
import { listMembers, setRole } from '../../access/members.ts';
import { inTransaction } from '../../db/transaction.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';

const MEMBERS = '/api/projects/:project/members';
const params = projectParamsSchema.extend({ username: z.string() });

export function registerMemberRoutes(app: App, { db }: Services): void {
  app.get(
    MEMBERS,
    { schema: { summary: 'List members', params: projectParamsSchema, response: { 200: memberListSchema } } },
    async ({ params: { project } }) => ({ members: (await listMembers(db, project)).get(project) ?? [] }),
  );

  app.put(
    `${MEMBERS}/:username`,
    {
      config: { role: 'admin' },
      schema: {
        summary: 'Add a member or change their role',
        params,
        body: membershipSchema,
        response: { 200: memberSchema },
      },
    },
    async ({ user, params: { project, username }, body: { role } }) => {
      const member = await inTransaction(db, (tx) => setRole(tx, user, project, username, role));
      return { username: member.username, role };
    },
  );

  app.delete(
    `${MEMBERS}/:username`,
    { config: { role: 'admin' }, schema: { summary: 'Remove a member', params, response: { 204: noContentSchema } } },
    async ({ user, params: { project, username } }, reply) => {
      await inTransaction(db, (tx) => setRole(tx, user, project, username, null));
      return reply.code(204).send();
    },
  );
}
