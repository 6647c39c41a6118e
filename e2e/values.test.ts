import { expect, it } from 'vitest';
import { PARCELS } from '../apps/server/src/testing/test-project.ts';
import { MapPage } from './support/map-page.ts';
import { EAST, openTeam, WEST } from './teamwork/team.ts';

/** What is typed, and what the API then gives. */
const TYPED = [
  ['note', 'text', ' "Ho\u0302pital", =1;\\ 中😀', ' "Ho\u0302pital", =1;\\ 中😀'],
  ['big', 'integer', '617700169958293503', '617700169958293503'],
  ['decimal', 'real', '0.10000000000000000001', '0.10000000000000000001'],
  ['day', 'date', '0024-05-17', '0024-05-17'],
  ['instant', 'datetime', '2024-05-17 14:03:22.123456', '2024-05-17T21:03:22.123456Z'],
  ['doc', 'json', '{"h3": 617700169958293503}', { h3: '617700169958293503' }],
];

it('awkward values go through a form and a cell as they are', async () => {
  const fields = [...PARCELS.fields, ...TYPED.map(([name, type]) => ({ name, type }))];
  const { owner, path, open, read } = await openTeam([{ ...PARCELS, fields }]);
  const map = await open(owner, { timezoneId: 'America/Los_Angeles' });
  const { keyboard } = map.page;
  await map.run('Toggle editing');
  await map.click(WEST);
  await map.run('Edit attributes');
  const form = map.page.getByRole('dialog');
  for (const [name, , text] of TYPED) await form.getByRole('textbox', { name }).fill(text);
  await map.button('OK', form).click();
  await map.holds(1);

  await map.run('Open attribute table');
  await map.page.getByRole('gridcell', { name: 'East', exact: true }).click();
  await keyboard.press('ArrowRight');
  await keyboard.press('ArrowRight');
  for (const [, , text] of TYPED) {
    await keyboard.press('F2');
    await map.panel('Attribute table').getByRole('grid').getByRole('textbox').fill(text);
    await keyboard.press('Tab');
  }
  await map.holds(1 + TYPED.length);
  await keyboard.press('Control+s');
  await map.holds(0);

  const expected = Object.fromEntries(TYPED.map(([name, , , value]) => [name, value]));
  expect((await read()).map(({ properties }) => properties)).toMatchObject([expected, expected]);
  const file = await owner.get(`${path}/layers/parcels/export?format=csv`);
  expect(file.match(/""h3"": 617700169958293503}/g)).toHaveLength(2);
});

it('a merge keeps both deeds, and a copy keeps its CRS over a reload', async () => {
  const deeds = { id: 'deeds', geometryType: null, fields: [{ name: 'lot', type: 'integer', references: 'parcels' }] };
  const { owner, id, open, read, commit } = await openTeam([
    PARCELS,
    deeds,
    { ...PARCELS, id: 'degrees', crs: 'EPSG:4326' },
  ]);
  await commit([1, 2].map((lot) => ({ op: 'insert', layer: 'deeds', properties: { lot } })));
  const map = await open(owner, { permissions: ['clipboard-read', 'clipboard-write'] });
  const { page } = map;
  await map.run('Toggle editing');
  await map.click(EAST);
  await map.run('Select all features');
  await map.sees('of 2 selected');
  await map.run('Merge selected features');
  await map.button('OK', page.getByRole('dialog')).click();
  await map.holds(1);
  await map.run('Save layer edits');
  await map.holds(0);
  expect((await read('deeds')).map(({ properties }) => properties.lot)).toEqual([1, 1]);

  await map.run('Copy features');
  await map.sees('Copied 1 feature.');
  await page.goto(`/p/${id}?layer=degrees#0,0,0.125`);
  await page.reload();
  const again = await new MapPage(page, [0, 0], 0.125).ready();
  await again.run('Toggle editing', 'Paste features');
  await again.holds(1);
  await page.evaluate(() =>
    navigator.clipboard.writeText('POLYGON ((567245 5718368, 567250 5718368, 567245 5718372, 567245 5718368))'),
  );
  await again.run('Paste features');
  await again.sees('567245 5718368 is no longitude and latitude');
  await again.button('Cancel', page.getByRole('dialog')).click();
  await again.run('Save layer edits');
  await again.holds(0);
  expect((await read('degrees')).map(({ geometry }) => geometry)).toEqual([
    expect.stringMatching(/^POLYGON \(\(4\.511/),
  ]);

  const choosing = page.waitForEvent('filechooser');
  await again.run('Import file');
  await (await choosing).setFiles({ name: 'marks.csv', mimeType: 'text/csv', buffer: Buffer.from('x,y\n9.97,51.61') });
  const importing = page.getByRole('dialog', { name: 'Import marks.csv' });
  await importing.getByLabel('CRS of the file').fill('EPSG:25832');
  await again.button('Import', importing).click();
  await again.sees('looks like a longitude and a latitude');
  await again.button('Import anyway').click();
  await again.sees('Imported 1 feature into marks.');
});
