import type { LayerDetail } from '@metes/api/layers';
import { sql } from 'kysely';
import type { Reply } from './client.ts';
import { createTestProject, type TestProject } from './test-project.ts';
import { type TestServer, uniqueName } from './test-server.ts';

interface TestTables extends TestProject {
  readonly schema: string;
  /** Runs SQL past Metes's commits, as another program would. `@` stands for the schema and its dot. */
  run(statements: string): Promise<unknown[]>;
  attach(table: string, more?: object): Promise<LayerDetail>;
  /** A commit that may fail. */
  save(edits: readonly unknown[], options?: object): Promise<Reply['body']>;
  /** With WKT. */
  features(layer: string, query?: string): Promise<Reply['body']>;
}

/** An empty project, and a schema of its own in which `statements` have made tables. */
export async function createTestTables(statements: string, on?: TestServer): Promise<TestTables> {
  const project = await createTestProject([], on);
  const { server, owner, path } = project;
  const schema = uniqueName('gis').replace('-', '_');
  const run = async (text: string): Promise<unknown[]> =>
    (await sql.raw(text.replaceAll('@', `${schema}.`)).execute(server.services.db)).rows;
  await run(`create schema ${schema}; ${statements}`);
  return {
    ...project,
    schema,
    run,
    attach: (table, more) => server.admin.post(`${path}/layers`, { id: table, table: `${schema}.${table}`, ...more }),
    save: async (edits, options) => (await owner.send('POST', `${path}/commits`, { edits, ...options })).body,
    features: async (layer, query = '') =>
      (await owner.get(`${path}/layers/${layer}/features?geometry=wkt&${query}`)).features,
  };
}
