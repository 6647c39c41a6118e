import { describeMember, listMembers, setRole } from '../../access/members.ts';
import { inTransaction } from '../../db/transaction.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { Services } from '../app/services.ts';

export function registerMemberRoutes(app: App, { db }: Services): void {
  app.route({
    ...declared('GET /api/projects/:project/members'),
    handler: async ({ params: { project } }) => ({ members: (await listMembers(db, project)).get(project) ?? [] }),
  });

  app.route({
    ...declared('PUT /api/projects/:project/members/:username'),
    config: { role: 'admin' },
    handler: async ({ user, params: { project, username }, body: { role } }) => {
      const member = await inTransaction(db, (tx) => setRole(tx, user, project, username, role));
      return describeMember(member, role);
    },
  });

  app.route({
    ...declared('DELETE /api/projects/:project/members/:username'),
    config: { role: 'admin' },
    handler: async ({ user, params: { project, username } }, reply) => {
      await inTransaction(db, (tx) => setRole(tx, user, project, username, null));
      return reply.code(204).send();
    },
  });
}
