import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, it, onTestFailed } from 'vitest';
import { Random, seeds } from '../../apps/server/src/testing/random.ts';
import { readOutbox } from '../support/outbox.ts';
import { openTeam } from '../teamwork/team.ts';
import { Monkey } from './monkey.ts';
import { answer, MOVES } from './moves.ts';
import { readStatus, Transcript } from './page-says.ts';
import { Witness } from './witness.ts';

const STEPS = 40;
/** How long after an edit its message may come, and how long before a discard its question may have gone. */
const GRACE_MS = 1000;
const FIELDS = [
  { name: 'name', type: 'text' },
  { name: 'value', type: 'integer', min: 0 },
  { name: 'built', type: 'date' },
  { name: 'use', type: 'text', values: ['farm', 'home'] },
];
const LAYERS = [
  { id: 'fences', geometryType: 'LINESTRING', fields: FIELDS },
  { id: 'parcels', geometryType: 'POLYGON', fields: FIELDS },
];

async function setUp(seed) {
  const team = await openTeam(LAYERS);
  const { owner, colleague, path, commit, open } = team;
  const properties = (name) => ({ name, value: 1000, built: '2020-01-01', use: 'farm' });
  const insert = (layer, name, geometry) => ({ op: 'insert', layer, geometry, properties: properties(name) });
  await commit([
    insert('parcels', 'North', 'POLYGON ((-20 10, 0 10, 20 10, 20 15, -20 15, -20 10))'),
    insert('parcels', 'South', 'POLYGON ((-20 -15, 20 -15, 20 -10, 0 -10, -20 -10, -20 -15))'),
    ...[-15, -5, 5, 15].map((x) => insert('fences', `Post ${x}`, `LINESTRING (${x} -15, ${x} 0, ${x} 15)`)),
  ]);
  const witness = await Witness.open(owner, path, colleague.username);
  const map = await open(colleague, {
    permissions: ['clipboard-read', 'clipboard-write'],
    expectErrors: [/ERR_INTERNET_DISCONNECTED/],
  });
  const transcript = await Transcript.follow(map.page);
  await map.page.reload();
  await map.ready();
  const monkey = new Monkey(map, new Random(seed));
  onTestFailed(() => {
    mkdirSync('test-results', { recursive: true });
    writeFileSync(`test-results/monkey-${seed}.txt`, monkey.log.join('\n'));
  });
  return { ...team, map, page: map.page, monkey, witness, transcript, isOffline: false };
}

/** Waits until the status bar says what the server and the browser's storage say, and gives what that is. */
async function checkStatus({ page, witness, isOffline }) {
  let status = {};
  const lies = async () => {
    status = await readStatus(page);
    const outbox = await readOutbox(page);
    const unsent = outbox.filter(({ refusal }) => refusal === undefined).length;
    const truth = isOffline ? { link: 'Offline', unsent } : { link: 'Live', unsent, ...(await witness.counts()) };
    const claims = Object.entries({ ...truth, isSaving: false }).filter(([name, value]) => status[name] !== value);
    if (!isOffline && status.refused > 0 !== outbox.length > 0) claims.push(['refused', outbox.length]);
    return claims.map(([name, value]) => `${name} is ${value}, and not ${status[name]}`);
  };
  await expect.poll(lies, { interval: 20, message: 'the status bar' }).toEqual([]);
  return status;
}

/** The server must then get as many changes as the status bar said were only in the browser. */
async function comeBack(play, reconnect = () => play.page.context().setOffline(false)) {
  const { witness } = play;
  const { unsent } = await checkStatus(play);
  const held = (await readOutbox(play.page)).filter(({ refusal }) => refusal === undefined);
  await reconnect();
  play.isOffline = false;
  await checkStatus(play);
  await witness.catchUp();
  expect(held.filter(({ entry }) => witness.entries.has(entry.id))).toHaveLength(unsent);
}

async function goOffline(play) {
  await play.page.context().setOffline(true);
  play.isOffline = true;
}

/** Nothing that was unsaved or unfinished may be gone afterwards. */
async function reload(play) {
  const { page } = play;
  const loaded = page.locator('.map[aria-busy=false]');
  const { unsaved, unfinished } = await checkStatus(play);
  const address = page.url();
  const reopen = async () => {
    await page.goto('about:blank');
    await page.context().setOffline(false);
    await page.goto(address);
    await loaded.waitFor();
  };
  if (play.isOffline) await comeBack(play, reopen);
  else await page.reload();
  await loaded.waitFor();
  await checkStatus(play);
  await expect.poll(() => readStatus(page), { message: 'after a reload' }).toMatchObject({ unsaved, unfinished });
}

/** The window loses the focus, as when the user turns to another program. */
async function lookAway({ page }) {
  const tools = await page.context().newCDPSession(page);
  await tools.send('Emulation.setFocusEmulationEnabled', { enabled: false });
  const other = await page.context().newPage();
  await other.bringToFront();
  await other.close();
  await page.bringToFront();
  await tools.send('Emulation.setFocusEmulationEnabled', { enabled: true });
}

async function teammateSaves({ monkey, read, commit }) {
  const layer = monkey.random.pick(LAYERS).id;
  const { id } = monkey.random.pick(await read(layer)) ?? {};
  if (id) await commit([{ op: 'update', layer, id, properties: { name: `Theirs ${monkey.log.length}` } }]);
}

async function adminLocks(play) {
  const { owner, path, monkey } = play;
  if (play.isOffline) return;
  await owner.patch(`${path}/layers/parcels`, { readOnly: true });
  await monkey.press(monkey.random.pick(['Enter', 'Control+s', 'Control+z']));
  await owner.patch(`${path}/layers/parcels`, { readOnly: false });
}

async function step(play) {
  const { monkey } = play;
  const move = async () => ((await monkey.isAsked()) ? answer : monkey.random.weighted(MOVES))(monkey);
  const event = monkey.random.weighted([
    [30, move],
    [2, reload],
    [2, lookAway],
    [2, teammateSaves],
    [1, adminLocks],
    play.isOffline ? [8, comeBack] : [2, goOffline],
  ]);
  monkey.log.push(`— ${event.name}`);
  await event(play);
  monkey.log.push(`  ${JSON.stringify(await checkStatus(play))}`);
}

const countOf = ({ changes }, op) => changes.filter((change) => change.op === op).length;

/** Each edit that deletes or changes in bulk was announced with its true count, also when it was redone. */
function checkAnnouncements({ witness: { entries }, transcript, monkey }) {
  for (const entry of entries.values()) {
    const { type, time } = entry;
    const said = transcript.between(time, time + GRACE_MS).join('\n');
    if (type === 'discard' && entry.edits.length > 1) {
      expect(transcript.between(time - GRACE_MS, time).join(), 'the question before a discard').toMatch(
        /discards|Save/,
      );
    }
    const edit = type === 'redo' ? entries.get(entry.edit) : entry;
    if (edit.type !== 'edit') continue;
    const what = `${type} "${edit.label}" at ${time}`;
    const deleted = countOf(edit, 'delete');
    const revalued = edit.changes.filter(({ op, fields }) => op === 'update' && fields.length > 0).length;
    // Neighbours that follow a vertex, or gain one, do so in plain sight.
    const moved = /^(Move|Rotate|Scale) feature/.test(edit.label)
      ? edit.changes.filter((each) => each.geometry?.wkb)
      : [];
    const isBulk = revalued > 1 || moved.length > 1 || countOf(edit, 'update') >= 10;
    if (deleted > 0) expect(said, what).toMatch(new RegExp(`eleted ${deleted} feature`));
    if (isBulk) expect(said, what).toMatch(new RegExp(`hanged ${countOf(edit, 'update')} features`));
    const stray = monkey.keysOffTheMap.find(({ from, to }) => from < time && time < to);
    if (type === 'edit' && deleted > 0) expect(stray, `${what} came from a key off the map`).toBeUndefined();
  }
}

/** Each commit of the monkey's was announced, and wrote nothing but what its edits name. */
async function checkCommits({ owner, colleague, path, witness: { entries }, transcript }) {
  const { commits } = await owner.get(`${path}/commits?author=${colleague.username}`);
  const saves = [...entries.values()].filter(({ type }) => type === 'saved');
  const keys = new Map(saves.flatMap((save) => save.keys).map(([, draft, key]) => [draft, key]));
  for (const { commit } of commits) {
    expect(transcript.between(0, Date.now()).join('\n')).toContain(`Saved as commit ${commit}.`);
    const meant = saves.find((save) => save.commit === commit).edits.flatMap((id) => entries.get(id).changes);
    for (const { layer, id, op, before, after } of (await owner.get(`${path}/commits/${commit}/changes`)).changes) {
      const own = meant.filter((change) => change.layer === layer && (keys.get(change.id) ?? change.id) === id);
      const what = `commit ${commit}, ${layer} ${id}`;
      expect(
        own.map((change) => change.op),
        what,
      ).toContain(op);
      if (op !== 'update') continue;
      const changed = FIELDS.map(({ name }) => name).filter(
        (name) => before.properties[name] !== after.properties[name],
      );
      const named = own.flatMap(({ fields }) => fields.map(([name]) => name));
      expect(named, what).toEqual(expect.arrayContaining(changed));
    }
  }
}

/** Without their keys, which new features do not have yet. */
async function rowsShown({ map, page }, layer) {
  const table = map.panel('Attribute table');
  await map.button(layer).click();
  await table.getByRole('heading', { name: layer }).waitFor();
  const count = Number.parseInt(await table.getByText(/^\d+ rows?/).textContent(), 10);
  const rows = new Map();
  await expect
    .poll(async () => {
      const inView = await table
        .locator('tbody tr')
        .evaluateAll((all) => all.map((row) => [row.ariaRowIndex, [...row.cells].map((cell) => cell.textContent)]));
      for (const [line, [key, ...cells]] of inView) if (key) rows.set(line, cells.join('|'));
      await page.locator('.grid-scroller').evaluate((scroller) => scroller.scrollBy(0, 120));
      return rows.size;
    })
    .toBe(count);
  return [...rows.values()].sort();
}

/** What the table shows is what a save then stores. */
async function checkLastSave(play) {
  const { map, page, monkey, read } = play;
  await reload(play);
  await expect
    .poll(async () => {
      if (!(await monkey.clickAny(page.locator(':popover-open button', { hasText: 'Discard' }))))
        await monkey.clickAny(page.locator('button.status-item', { hasText: 'unfinished' }));
      return (await readStatus(page)).unfinished;
    })
    .toBe(0);
  while (await page.locator('dialog[open]').count()) await page.keyboard.press('Escape');
  await map.run('Open attribute table');
  const shown = [await rowsShown(play, 'fences'), await rowsShown(play, 'parcels')];
  if ((await checkStatus(play)).unsaved > 0) await map.run('Save for all layers');
  await expect
    .poll(async () => {
      if (await monkey.isAsked()) await page.keyboard.press('Enter');
      return readStatus(page);
    })
    .toMatchObject({ unsaved: 0, isSaving: false });
  const cellsOf = ({ properties }) => FIELDS.map(({ name }) => properties[name] ?? '').join('|');
  expect([(await read('fences')).map(cellsOf).sort(), (await read('parcels')).map(cellsOf).sort()]).toEqual(shown);
}

it.each(seeds(2))(
  'whatever is pressed, the page says what it deletes and changes, and its status is true: seed %i',
  async (seed) => {
    const play = await setUp(seed);
    for (let done = 0; done < STEPS; done++) await step(play);
    await checkLastSave(play);
    await play.witness.catchUp();
    play.monkey.log.push(
      ...[...play.witness.entries.values()].map(({ time, type, label }) => `${time} ${type} ${label ?? ''}`),
    );
    checkAnnouncements(play);
    await checkCommits(play);
  },
  180_000,
);
