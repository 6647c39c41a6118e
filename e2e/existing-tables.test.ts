import { expect, inject, onTestFinished, test } from 'vitest';
import { connectTo } from '../apps/server/src/testing/other-program.ts';
import { uniqueName } from '../apps/server/src/testing/test-server.ts';
import { openMap } from './support/map-page.ts';
import { openPage } from './support/pages.ts';
import { createProjectOn, sharedSite } from './support/site.ts';

const { databaseUrl } = inject('stage');

test.runIf(databaseUrl)(
  'an admin attaches a table, sees what SQL does to it, splits a row, and removes the layer',
  async () => {
    const site = await sharedSite('native');
    const { id } = await createProjectOn(site, []);
    const schema = uniqueName('gis').replace('-', '_');
    const database = await connectTo(databaseUrl);
    onTestFinished(() => database.end());
    await database.query(`create schema ${schema}; set search_path = ${schema}, public;
    create table "Lots" (no serial primary key, owner text, geom geometry(Polygon));
    insert into "Lots" (owner, geom) values ('Ada', 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))');
    create view owners as select owner from "Lots"`);
    const map = await openMap(site.admin, id, { center: [5, 5] });
    const { page } = map;
    const pick = async (name) => {
      await map.run('Add PostGIS table');
      await page.getByLabel('Search tables').fill(schema);
      await page.getByRole('radio', { name }).check();
    };

    await pick('owners');
    await map.sees('The layer will be read-only. It is a view');
    await map.button('Add layer').click();
    await page.getByRole('img', { name: /Read-only. It is a view/ }).waitFor();
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await pick('Lots');
    await map.button('Add layer').click();
    await map.sees('"geom" has no SRID');
    await page.getByLabel('CRS').fill('25832');
    await map.button('Add layer').click();
    await page.getByRole('dialog').waitFor({ state: 'detached' });

    // The view has no geometry, so it has opened the attribute table.
    await page.getByRole('columnheader', { name: 'owner' }).waitFor();
    await database.query(`update "Lots" set owner = 'Grace'`);
    await map.sees('Grace');
    await database.query(`alter table "Lots" add zone text default 'Meadow'`);
    await map.sees('Meadow');

    // Attaching zoomed to the layer, and the driver needs a view that it knows.
    const editing = await openMap(site.admin, id, { layer: 'lots', center: [5, 5] });
    await editing.run('Toggle editing', 'Split features');
    await editing.click([3, -5], [3, 15]);
    await editing.rightClick([3, 15]);
    await editing.holds(1);
    await editing.run('Save layer edits');
    await editing.holds(0);
    await editing.run('Remove layer');
    await editing.sees('Its table stays in the database');
    await editing.button('Remove layer', editing.page.getByRole('dialog')).click();
    await map.button('Lots').waitFor({ state: 'detached' });
    expect(
      (await database.query('select no, owner, round(ST_Area(geom)) as area from "Lots" order by no')).rows,
    ).toEqual([
      { no: 1, owner: 'Grace', area: 70 },
      { no: 2, owner: 'Grace', area: 30 },
    ]);
  },
);

test('the API reference is a page that needs no sign-in and nothing from outside', async () => {
  const page = await openPage({ url: (await sharedSite()).url }, '/api/docs', { colorScheme: 'dark' });
  const route = page.getByRole('group').filter({ hasText: 'Save a batch of edits' });
  await route.getByText('Save a batch of edits').click();
  expect(await route.innerText()).toMatch(/onConflict\?: "overwrite" \| "reject".*Reply 201/s);
});
