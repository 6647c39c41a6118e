import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, inject, it } from 'vitest';
import type { Client } from '../../apps/server/src/testing/client.ts';
import { createDatabase } from '../../apps/server/src/testing/native-cluster.ts';
import { connectTo } from '../../apps/server/src/testing/other-program.ts';
import { createProjectOn, type OwnSite, ownSite } from '../support/site.ts';

const { cli, folder, clusterUrl } = inject('stage');
const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=128' };
/** Of 1 MB each, so that they cannot all be in the heap. */
const COUNT = 150;

describe.runIf(clusterUrl)('values of 1 MB under a small heap', () => {
  const scratch = mkdtempSync(join(folder, 'scratch-'));
  let url: string;
  let site: OwnSite;
  let owner: Client;
  let layers: string;

  beforeAll(async () => {
    url = await createDatabase(clusterUrl);
    site = await ownSite('native', ['--database-url', url], {
      ...SMALL_HEAP,
      METES_MAX_PAGE_BYTES: '8000000',
      TMPDIR: scratch,
    });
    const fields = [{ name: 'text', type: 'text' }];
    const project = await createProjectOn(
      site,
      ['versions', 'growing'].map((id) => ({ id, geometryType: null, fields })),
    );
    owner = project.owner;
    layers = `${project.path}/layers`;
    const schema = (await owner.get(`${layers}/growing`)).table.split('.')[0];
    const program = await connectTo(url);
    await program.query(`insert into ${schema}.versions (text) values ('first')`);
    for (let n = 0; n < COUNT; n++)
      await program.query(`update ${schema}.versions set text = ${n} || repeat('x', 1000000)`);
    await program.query(`insert into ${schema}.growing (text)
      select n || repeat('x', case when n > 2500 then 1000000 else 0 end) from generate_series(1, ${2500 + COUNT}) n`);
    await program.end();
  });
  afterAll(() => site.stop());

  it('an old version is read without the ones in between', async () => {
    expect((await owner.get(`${layers}/versions/features/1?version=1`)).properties).toEqual({ text: 'first' });
  });

  it('a history is read in pages', async () => {
    const { history, next } = await owner.get(`${layers}/versions/features/1/history?limit=100`);
    expect([history.length, next]).toEqual([4, COUNT - 2]);
  });

  it('an export whose rows grow is written, and its file is removed when the caller hangs up', async () => {
    const headers = { authorization: `Bearer ${owner.token}` };
    const asking = request(`${owner.url}${layers}/growing/export?format=csv`, { headers }).end();
    const [reply] = await once(asking, 'response');
    expect(Number(reply.headers['content-length'])).toBeGreaterThan(COUNT * 1_000_000);
    expect(readdirSync(scratch)).toHaveLength(1);
    asking.destroy();
    await expect.poll(() => readdirSync(scratch)).toEqual([]);
  });

  it('so is one that is not finished yet', async () => {
    const headers = { authorization: `Bearer ${owner.token}` };
    const asking = request(`${owner.url}${layers}/growing/export?format=gpkg`, { headers })
      .on('error', () => {})
      .end();
    await expect.poll(() => readdirSync(scratch, { recursive: true }).length, { interval: 10 }).toBeGreaterThan(1);
    asking.destroy();
    await expect.poll(() => readdirSync(scratch)).toEqual([]);
  });

  it('a backup is written', async () => {
    const args = [cli, 'backup', join(folder, 'large.metes'), '--database-url', url];
    const { stdout } = await promisify(execFile)(process.execPath, args, { env: { ...process.env, ...SMALL_HEAP } });
    expect(stdout).toContain('Wrote');
  });

  it('SIGHUP stops the server cleanly', async () => {
    expect(await site.stop('SIGHUP')).toBe(0);
  });
});
