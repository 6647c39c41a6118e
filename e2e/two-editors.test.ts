import { describe, expect, inject, it } from 'vitest';
import { Teammate } from '../apps/server/src/testing/teammate.ts';
import { openMap } from './support/map-page.ts';
import { copyDemo, DATABASES, sharedSite } from './support/site.ts';

const EARTH_METRES = 6_378_137;
const RADIANS = Math.PI / 180;
const onMap = ([lon, lat]) => [
  EARTH_METRES * lon * RADIANS,
  EARTH_METRES * Math.log(Math.tan(Math.PI / 4 + (lat * RADIANS) / 2)),
];

const STAGES = [
  ...DATABASES.map((kind) => ['Chromium', kind]),
  ...(inject('firefox') ? [['Firefox', DATABASES[0]]] : []),
];

describe.each(STAGES)('in %s, on the %s database', (browser, kind) => {
  it('two people edit the counties together, and a viewer cannot', async () => {
    const { id, path, owner, addMember, commit } = await copyDemo(await sharedSite(kind), 'counties');
    const read = async () => (await owner.get(`${path}/layers/counties/features?limit=10000`)).features;
    const before = await read();
    const county = before.find(({ properties }) => properties.name === 'Neshoba');
    const ring = county.geometry.coordinates[0][0];
    const corner = onMap(ring[1]);
    const near = (right, up) => [corner[0] + right * 250, corner[1] + up * 250];
    const view = { layer: 'counties', center: corner, resolution: 250, browser };
    const colleague = await addMember('editor');
    const ana = await openMap(owner, id, view);
    const ben = await openMap(colleague, id, view);
    const colour = await ben.colourOfTeammate();

    await ana.run('Toggle editing');
    const inside = onMap([0, 1].map((axis) => ring.reduce((sum, point) => sum + point[axis], 0) / ring.length));
    await ana.click(inside);
    await ana.run('Vertex tool (current layer)');
    const target = [corner[0] + (inside[0] - corner[0]) / 2, corner[1] + (inside[1] - corner[1]) / 2];
    await ana.click(corner, target);
    await ana.holds(1);
    await ana.run('Add polygon feature');
    const triangle = [near(-250, 230), near(-130, 230), near(-190, 270)];
    await ana.click(...triangle);
    await ana.rightClick(triangle[2]);
    await ana.page.getByRole('dialog').getByLabel('name', { exact: true }).fill('Newland');
    await ana.page.keyboard.press('Enter');
    await ana.holds(2);

    await ana.page.mouse.move(...(await ana.pixel(inside)));
    await ben.page.locator('.peer-cursor span', { hasText: owner.username }).waitFor();
    await ana.page.mouse.move(0, 0);
    await ana.run('Deselect features from all layers');
    await expect.poll(() => ben.shows(colour, target)).toBe(true);
    await expect.poll(() => ben.shows(colour, near(-190, 230))).toBe(true);
    expect(await read()).toEqual(before);

    await ana.page.reload();
    await ana.holds(2);
    await expect.poll(() => ana.shows(colour, near(-190, 230))).toBe(true);
    await ana.run('Save layer edits');
    await ana.sees('Saved as commit 2');
    await ana.holds(0);
    await expect.poll(() => ben.shows(colour, near(-190, 230))).toBe(false);

    const after = await read();
    const moved = after.find((feature) => feature.id === county.id).geometry.coordinates[0][0][1];
    const expected = structuredClone(before);
    Object.assign(
      expected.find((feature) => feature.id === county.id),
      { version: 2 },
    ).geometry.coordinates[0][0][1] = moved;
    expect(after.slice(0, -1)).toEqual(expected);
    expect(Math.hypot(...onMap(moved).map((value, axis) => value - target[axis]))).toBeLessThan(400);
    expect(after.at(-1).properties.name).toBe('Newland');

    await commit([{ op: 'update', layer: 'counties', id: county.id, properties: { name: 'Renamed by a script' } }]);
    for (const user of [ana, ben]) {
      await user.click([2 * inside[0] - target[0], 2 * inside[1] - target[1]]);
      await user
        .panel('Inspector')
        .getByRole('heading', { name: /Renamed by a script/ })
        .waitFor();
    }

    for (const [user, layer, reason] of [
      [await addMember('viewer'), 'counties', /viewer/i],
      [owner, 'world', /is read-only/],
    ]) {
      const refused = await user.send('POST', `${path}/commits`, { edits: [{ op: 'delete', layer, id: 1 }] });
      expect(refused).toMatchObject({ status: 403, body: { detail: expect.stringMatching(reason) } });
      // Before it has heard of its rights, so that it is the server that refuses.
      const client = new Teammate(user, path);
      const project = await owner.get(path);
      client.believe({ ...project, layers: project.layers.map((each) => ({ ...each, readOnly: false })) });
      client.edit('Add', { op: 'insert', layer, id: 'new-1', geometry: null, properties: {} });
      await client.settle();
      client.disconnect();
      expect(client.replica.refused).toMatchObject([{ refusal: expect.stringMatching(reason) }]);
    }
    await ben.button('World').click();
    await ben.run('Toggle editing');
    await ben.page.locator('.toast', { hasText: 'is read-only' }).waitFor();
    expect((await owner.get(path)).head).toBe(3);
  }, 120_000);
});
