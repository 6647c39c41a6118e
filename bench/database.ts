import pg from 'pg';
import type { Stage } from './stage.ts';

/** Runs `work` with a connection of its own and the quoted table of a project's parcels. Undefined if embedded. */
export async function withTable<T>(
  { databaseUrl, admin }: Stage,
  project: string,
  work: (client: pg.Client, table: string) => Promise<T>,
): Promise<T | undefined> {
  if (!databaseUrl) return undefined;
  const { layers } = await admin.get(`/api/projects/${project}`);
  const client = new pg.Client(databaseUrl);
  await client.connect();
  return work(client, layers[0].table.split('.').map(pg.escapeIdentifier).join('.')).finally(() => client.end());
}
