import { expect, it } from 'vitest';
import { AFTER_COLOUR, BEFORE_COLOUR } from '../../apps/web/src/workspace/colours.ts';
import { MapPage } from '../support/map-page.ts';
import { EAST, openTeam, rename, WEST } from './team.ts';

const layer = 'parcels';

it('keeping mine is the default, and the overwritten person finds out later and restores their value', async () => {
  const { owner, colleague, path, open, names } = await openTeam();
  const ana = await open(owner);
  const before = await open(colleague);
  await before.run('Toggle editing');
  await rename(before, WEST, 'Theirs');
  await before.holds(1);
  await ana.run('Toggle editing');
  await rename(ana, WEST, 'Mine');
  await ana.button('Join them').waitFor();
  await before.page.close();
  await colleague.post(`${path}/sessions/${colleague.username}/save`, { message: 'From the register' });
  await ana.run('Save layer edits');
  const dialog = ana.page.getByRole('dialog', { name: '1 conflict to settle' });
  await dialog.getByText(`${colleague.username} saved commit 2 just now: “From the register”`).waitFor();
  expect(await ana.page.getByText('has unsaved changes').count()).toBe(0);
  expect((await dialog.getByRole('cell').allInnerTexts()).slice(1)).toEqual(['name', 'West', 'Theirs', 'Mine']);
  expect(await names()).toEqual(['Theirs', 'East']);
  await ana.page.keyboard.press('Enter');
  await ana.holds(0);
  expect(await names()).toEqual(['Mine', 'East']);

  const ben = await open(colleague);
  await ben.panel('Overwritten').getByText(`${owner.username} overwrote 1 change of yours`).waitFor();
  await ben.sees('“Change name”');
  await ben.button('Restore mine').dblclick();
  const question = ben.page.getByRole('dialog', { name: 'Restore your values?' });
  await question.getByText(`It replaces the work of ${owner.username}`).waitFor();
  expect((await question.getByRole('cell').allInnerTexts()).slice(1)).toEqual([
    'name',
    'Mine',
    `${owner.username}, commit 3`,
    'Theirs',
  ]);
  await ben.button('Restore mine', question).click();
  await ben.panel('Overwritten').waitFor({ state: 'detached' });
  expect(await names()).toEqual(['Theirs', 'East']);
  await ana.page.getByRole('heading', { name: 'Theirs' }).waitFor();
  await ana.panel('Overwritten').getByText(`${colleague.username} overwrote 1 change of yours`).waitFor();
});

it('taking theirs sets my whole edit aside and saves my others', async () => {
  const { owner, colleague, open, read, commit } = await openTeam();
  const ana = await open(owner);
  await ana.run('Toggle editing');
  await rename(ana, EAST, 'Kept');
  await ana.run('Enable topological editing', 'Vertex tool (current layer)');
  await ana.click([0, 10], [3, 15]);
  await ana.holds(2);
  const halves = ['POLYGON ((-20 -10, 0 -10, 0 2, -20 2, -20 -10))', 'POLYGON ((-20 2, 0 2, 0 10, -20 10, -20 2))'];
  await commit(
    [
      { op: 'update', layer, id: 1, geometry: halves[0] },
      { op: 'insert', layer, geometry: halves[1] },
      { op: 'insert', layer, geometry: 'POLYGON ((-20 10, -10 10, -10 14, -20 14, -20 10))' },
    ],
    colleague,
  );
  const before = await read();

  await ana.run('Save layer edits');
  await ana.sees('saved commit 2');
  await ana.page.getByRole('radio', { name: 'Keep mine' }).check();
  await ana.sees('They also made 1 other feature on this ground');
  // Both halves of their split, and not the feature beside it. The maps span x from -20 to 20, and y from -10 to 15.
  const theirs = ana.page.getByRole('img', { name: 'Theirs on the map' });
  const small = new MapPage(ana.page, [0, 2.5], 40 / ((await theirs.evaluate((map) => map.clientWidth)) - 28), theirs);
  await expect.poll(() => small.shows(BEFORE_COLOUR, [-20, 6])).toBe(true);
  expect(await small.shows(BEFORE_COLOUR, [-15, 14])).toBe(false);
  await ana.page.getByRole('radio', { name: 'Take theirs' }).check();
  await ana.button('Save', ana.page.getByRole('dialog')).click();
  await ana.holds(0);
  expect((await read()).map(({ geometry }) => geometry)).toEqual(before.map(({ geometry }) => geometry));
  expect((await read())[1].properties.name).toBe('Kept');
  await ana.panel('Edits that need you').getByText('You took the other side in a conflict').waitFor();
});

it('the history shows a commit on the map and the layer as it was, reverts it, and restores a deleted feature', async () => {
  const { owner, colleague, commit, path, open, read, names } = await openTeam();
  const original = await read();
  const edits = [{ op: 'update', layer, id: 1, geometry: 'POLYGON ((-30 -10, 0 -10, 0 10, -30 10, -30 -10))' }];
  await owner.post(`${path}/commits`, { message: 'Widen', edits });
  await owner.post(`${path}/commits`, { message: 'Clear', edits: [{ op: 'delete', layer, id: 2 }] });
  const ana = await open(owner);
  await ana.run('Project history');
  const history = ana.panel('History');
  await history.getByRole('button', { name: /Widen/ }).click();
  await expect.poll(() => ana.shows(AFTER_COLOUR, [-30, 0])).toBe(true);
  await expect.poll(() => ana.shows(BEFORE_COLOUR, [-20, 0])).toBe(true);
  await ana.button('Layer as of then').click();
  await expect.poll(() => ana.shows(BEFORE_COLOUR, [20, 0])).toBe(true);
  await ana.button('Back to today').click();
  await ana.button('Revert').click();
  const preview = ana.page.getByRole('dialog', { name: 'Revert commit 2?' });
  await preview.getByText('In parcels, this changes 1 feature.').waitFor();
  await commit(
    [{ op: 'update', layer, id: 1, geometry: 'POLYGON ((-31 -10, 0 -10, 0 10, -30 10, -31 -10))' }],
    colleague,
  );
  await ana.button('Revert', preview).click();
  await preview.getByText('More has been saved since you looked').waitFor();
  await preview.getByText(`It replaces the work of ${colleague.username}`).waitFor();
  await ana.button('Revert', preview).click();
  await ana.sees('Reverted commit 2');
  await ana.button('Revert').click();
  await ana.sees('There is nothing to revert');

  await ana.button('All commits').click();
  await history.getByRole('button', { name: /Clear/ }).click();
  await ana.button('Restore').click();
  await expect.poll(names).toEqual(['West', 'East']);
  expect((await read()).map(({ geometry }) => geometry)).toEqual(original.map(({ geometry }) => geometry));

  await ana.click(WEST);
  await ana.button('Feature history').click();
  await expect
    .poll(() => history.locator('.commit-line strong').allInnerTexts())
    .toEqual(['Revert commit 2: Widen', 'Commit 4', 'Widen', 'Commit 1']);
});
