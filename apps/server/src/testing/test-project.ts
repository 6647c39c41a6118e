import type { CommitReply } from '@metes/api/commits';
import type { NewLayer } from '@metes/api/layers';
import type { NewProject } from '@metes/api/projects';
import type { Role } from '@metes/model';
import type { Client } from './client.ts';
import { sharedServer, type TestServer, uniqueName } from './test-server.ts';

export const SQUARE = 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))';

export const PARCELS: NewLayer = {
  id: 'parcels',
  geometryType: 'POLYGON',
  fields: [
    { name: 'name', type: 'text' },
    { name: 'height', type: 'real' },
  ],
};

type Host = Pick<TestServer, 'addUser'>;

export interface TestProject<Server extends Host = TestServer> {
  readonly server: Server;
  readonly id: string;
  /** `/api/projects/ID`. */
  readonly path: string;
  /** An admin of the project, not of the site. */
  readonly owner: Client;
  addMember(role: Role): Promise<Client>;
  /** Has to succeed. */
  commit(edits: readonly unknown[], by?: Client): Promise<CommitReply>;
}

/** A new project in EPSG:25832, on the shared server unless another is given. */
export async function createTestProject(
  layers: readonly NewLayer[] = [PARCELS],
  on?: TestServer,
): Promise<TestProject> {
  return createProjectOn(on ?? (await sharedServer()), layers);
}

export async function createProjectOn<Server extends Host>(
  server: Server,
  layers: readonly NewLayer[],
  settings: Partial<NewProject> = {},
): Promise<TestProject<Server>> {
  const id = uniqueName('test');
  const path = `/api/projects/${id}`;
  const owner = await server.addUser('owner');
  await owner.post('/api/projects', { id, name: id, crs: 'EPSG:25832', ...settings });
  for (const layer of layers) await owner.post(`${path}/layers`, layer);
  return {
    server,
    id,
    path,
    owner,
    async addMember(role): Promise<Client> {
      const member = await server.addUser(role);
      await owner.put(`${path}/members/${member.username}`, { role });
      return member;
    },
    commit: (edits, by = owner) => by.post(`${path}/commits`, { edits }),
  };
}
