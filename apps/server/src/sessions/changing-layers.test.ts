import { describe, expect, it, onTestFinished } from 'vitest';
import { TestSocket } from '../testing/socket.ts';
import { add, createTeam, layer, rename, reshape, seen } from '../testing/team.ts';
import { PARCELS, SQUARE } from '../testing/test-project.ts';

const LEFT = 'POLYGON ((0 0, 6 0, 6 10, 0 10, 0 0))';

describe.each(['buffered', 'offline'])('edits that are %s', (place) => {
  async function editThen(edit, administer) {
    const team = await createTeam();
    const ben = await team.join(team.colleague);
    if (place === 'offline') ben.disconnect();
    edit(ben);
    if (place === 'buffered') await ben.settle();
    await administer(team.project.owner, `${team.project.path}/layers`, team.project);
    await ben.settle();
    return { ...team, ben };
  }

  it('follow their fields through renames, also where two swap names', async () => {
    const { ben, stored } = await editThen(
      (ben) => ben.edit('Split', reshape(1, LEFT), rename(1, 'P1'), add('P2', layer, { height: 3 })),
      async (admin, layers) => {
        for (const [from, name] of [
          ['name', 'title'],
          ['height', 'name'],
          ['title', 'height'],
        ]) {
          await admin.patch(`${layers}/${layer}/fields/${from}`, { name });
        }
      },
    );
    expect((await ben.save({ onConflict: 'reject' })).status).toBe(200);
    expect((await stored()).map(({ properties }) => properties)).toEqual([
      { height: 'P1', name: null },
      { height: 'Q', name: null },
      { height: 'P2', name: 3 },
    ]);
  });

  it('are set aside when their layer is deleted, and do not land on its namesake', async () => {
    const { ben, names } = await editThen(
      (ben) => {
        ben.edit('Rename', rename(1, 'P2'));
        ben.edit('Delete', { op: 'delete', layer, id: 2 });
      },
      async (admin, layers, { commit }) => {
        await admin.delete(`${layers}/${layer}`);
        await admin.post(layers, PARCELS);
        await commit(['X', 'Y'].map((name) => ({ op: 'insert', layer, geometry: SQUARE, properties: { name } })));
      },
    );
    await ben.save();
    expect(await names()).toEqual(['X', 'Y']);
    expect(seen(ben)).toEqual(['X', 'Y']);
    expect(ben.session.setAside().map(({ obstacle }) => obstacle)).toEqual(['layer_gone', 'layer_gone']);
  });
});

it('an offline value of a dropped field is left out with a warning, and a new field of that name does not get it', async () => {
  const { project, ana, stored } = await createTeam();
  const fields = `${project.path}/layers/${layer}/fields`;
  ana.disconnect();
  ana.edit('Change', { op: 'update', layer, id: 1, properties: { name: 'P2', height: 7 } });
  await project.owner.delete(`${fields}/height`);
  await project.owner.post(fields, { name: 'height', type: 'real' });
  await ana.settle();
  expect((await ana.save()).body.warnings).toMatchObject([{ field: 'height' }]);
  expect((await stored())[0].properties).toEqual({ name: 'P2', height: null });
});

it.each([
  ['a deleted layer', `layers/${layer}`],
  ['a dropped field', `layers/${layer}/fields/name`],
])("the saved values of %s cannot be read from a session's past", async (_, gone) => {
  const { project, ana } = await createTeam([PARCELS, { ...PARCELS, id: 'other' }]);
  ana.edit('Add', { ...add('R'), properties: { name: 'secret in a closed generation' } });
  await ana.settle();
  await ana.save();
  await ana.settle();
  ana.edit('Keep the generation open', add('still here', 'other'));
  ana.edit('Rename', rename(1, 'secret in the open generation'));
  await ana.settle();
  await ana.save({ layers: [layer] });
  await project.owner.delete(`${project.path}/${gone}`);

  const socket = await TestSocket.open(project.owner, project.path);
  onTestFinished(() => socket.raw.terminate());
  socket.send({ type: 'sync', session: ana.owner, since: 1 });
  await expect.poll(() => socket.heard.some(({ since }) => since === 1)).toBe(true);
  const state = Buffer.from(socket.heard.find(({ since }) => since === 1).update, 'base64').toString('latin1');
  expect(state).not.toContain('secret');
  await ana.settle();
  expect(ana.features('other').map(({ properties }) => properties.name)).toEqual(['still here']);
});
