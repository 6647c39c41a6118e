import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { Line } from '../support/line.ts';
import { EAST, openTeam, rename, WEST } from '../teamwork/team.ts';

/** With METES_SEEDS the slow line is tried at full size and in real time, which takes minutes. */
const IS_LONG = 'METES_SEEDS' in process.env;

/** A page whose clock the test can put forward, so that its patience runs out sooner. */
async function openOver(team, user, options) {
  const [remote, line] = await Line.between(user);
  const map = await team.open(remote, options);
  await map.page.clock.install();
  await map.page.reload();
  await map.ready();
  return { map, line };
}

it('a line that dies without a sign is noticed, and what was edited and saved meanwhile is not lost', async () => {
  const team = await openTeam();
  const { map, line } = await openOver(team, team.owner, { expectErrors: [/WebSocket/] });
  const letTimePass = async (text) => {
    await map.page.clock.fastForward(4000);
    return map.page.getByText(text).count();
  };
  await map.run('Toggle editing');
  line.cut();
  await rename(map, WEST, 'Into the void');
  await map.sees('Sending…');
  await map.run('Save layer edits');
  await team.commit([{ op: 'update', layer: 'parcels', id: 2, properties: { name: 'Meanwhile' } }], team.colleague);
  await expect.poll(() => letTimePass('Offline · 1 change only in this browser')).toBe(1);
  await map.sees('Not saved: the server cannot be reached');

  line.mend();
  await expect.poll(() => letTimePass(/^Live$/), { interval: 300 }).toBe(1);
  await map.click(EAST);
  await map.page.getByRole('heading', { name: 'Meanwhile' }).waitFor();
  await map.run('Save layer edits');
  await expect.poll(team.names).toEqual(['Into the void', 'Meanwhile']);
});

it('a paste that takes longer than the page waits for an answer arrives, also at a teammate', async () => {
  const [megabytes, bytesPerSecond, timeout] = IS_LONG ? [6, 125_000, 400_000] : [0.5, 110_000, 40_000];
  const team = await openTeam();
  const ana = await openOver(team, team.owner, { permissions: ['clipboard-read', 'clipboard-write'] });
  const ben = await openOver(team, team.colleague);
  // A vertex is 16 bytes.
  const corners = Array.from({ length: 625 }, (_, at) => [Math.cos(at / 100), Math.sin(at / 100)]);
  const disc = (_, at) => `POLYGON ((${[...corners, corners[0]].map(([x, y]) => `${x + 3 * at} ${y + 20}`)}))`;
  const discs = Array.from({ length: megabytes * 100 }, disc);
  await ana.map.page.evaluate((text) => navigator.clipboard.writeText(text), discs.join('\n'));
  await ana.map.run('Toggle editing');
  await ben.map.run('Team and edit sessions');

  const lines = [ana.line, ben.line];
  const sockets = lines.map(({ socketCount }) => socketCount);
  for (const line of lines) line.bytesPerSecond = bytesPerSecond;
  await ana.map.run('Paste features');
  await ana.map.sees('Sending…');
  let isHurried = !IS_LONG;
  const hurrying = (async () => {
    for (; isHurried; await sleep(500)) for (const { map } of [ana, ben]) await map.page.clock.fastForward(1000);
  })();
  const stopHurrying = () => {
    isHurried = false;
    return hurrying;
  };
  onTestFinished(stopHurrying);
  await ben.map.panel('Team').getByText('1 unsaved edit in').waitFor({ timeout });
  await ana.map.holds(1);
  await stopHurrying();
  expect(lines.map(({ socketCount }) => socketCount)).toEqual(sockets);
  await team.owner.post(`${team.path}/sessions/${team.owner.username}/save`);
  expect((await team.owner.get(`${team.path}/layers/parcels`)).featureCount).toBe(2 + discs.length);
}, 600_000);
