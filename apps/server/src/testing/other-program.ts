import pg from 'pg';

/** A connection like that of psql or QGIS, for the caller to end. */
export async function connectTo(url: string, program = 'psql'): Promise<pg.Client> {
  const client = new pg.Client({ connectionString: url, application_name: program });
  await client.connect();
  return client;
}
