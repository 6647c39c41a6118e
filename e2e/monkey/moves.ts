import type { Monkey } from './monkey.ts';

/* What a hurried user does. Each move begins with an aim, and may go wrong or break off at any step. */

type Move = (monkey: Monkey) => Promise<unknown>;

/** The view that has the features. */
const HOME = '#0,0,0.125';
const TEXTS = ['Elm', 'new wk', '7', '-5', '1,250', '04/31/2024', '2024-05-17', '05/17/24', ' ', 'home', '=1'];
const GOOD_TEXTS: Record<string, string> = { value: '12', built: '17.5.2024', use: 'home' };
const ENDINGS = ['Enter', 'Enter', 'Enter', 'Tab', 'Escape', 'Control+s'];
const STRAY_KEYS = [
  ...['Backspace', 'Backspace', 'Delete', 'Delete', 'Enter', 'Escape', 'Escape', 'Tab', 'Shift+Tab', 'Space'],
  ...['Control+z', 'Control+z', 'Control+y', 'Control+y', 'Control+a', 'Control+c', 'Control+x', 'Control+v'],
  ...['Control+d', 'Control+s', 'ArrowDown', 'e', 'F2', 'Shift+F2', 'F3', 'F6', 'j', 'Shift+T'],
];
const CELL_KEYS = [
  ...['Backspace', 'Delete', 'Control+c', 'Control+x', 'Control+v', 'Control+d', 'Control+a', 'Shift+F2', 'Enter'],
  ...['Shift+ArrowDown', 'Shift+ArrowDown', 'Shift+ArrowRight', 'ArrowUp', 'End'],
];
const TOOL_KEYS = ['n', 'n', 'n', 'k', 'k', 'Shift+K', 'v', 'Shift+V', 'w', 'Shift+W', 'o'];
const COMMANDS = [
  ...['Merge selected features', 'Merge attributes of selected features', 'Modify attributes of selected features'],
  ...['Delete selected', 'Cut features', 'Copy features', 'Paste features', 'Edit attributes', 'Roll back edits'],
  ...['Review changes', 'Undo/Redo panel', 'Toggle editing', 'Invert feature selection'],
];

const strayKey: Move = (monkey) => monkey.press(monkey.random.pick(STRAY_KEYS), monkey.chance(0.25) ? 4 : 0);

/** Goes back to the map, and makes sure of edit mode, as a user does whose keys have stopped working. */
async function startOnMap(monkey: Monkey): Promise<void> {
  const { page } = monkey;
  if (await page.locator('dialog[open]').count()) await monkey.press(monkey.random.pick(['Escape', 'Enter']));
  await monkey.clickAny(page.locator('.toolbar [aria-label="Toggle editing"][aria-pressed=false]'));
  await page.getByRole('application').focus();
  if (!page.url().endsWith(HOME)) await page.evaluate((hash) => location.replace(hash), HOME);
}

async function typeValue(monkey: Monkey): Promise<void> {
  if (monkey.chance(0.6)) await monkey.press('Control+a');
  const text = monkey.random.pick(TEXTS);
  const field = await monkey.page.evaluate(() => {
    const input = document.activeElement as HTMLInputElement;
    return input.ariaLabel ?? input.labels?.[0]?.querySelector('.label')?.textContent ?? '';
  });
  await monkey.type((monkey.chance(0.6) && GOOD_TEXTS[field]) || text);
  if (monkey.chance(0.8)) await monkey.press(monkey.random.pick(ENDINGS));
  if (monkey.chance(0.2)) await monkey.press('Backspace', monkey.random.pick([0, 6]));
}

/** In the open dialog, or else in the inspector. */
async function fillIn(monkey: Monkey): Promise<void> {
  const inputs = monkey.page.locator(':is(dialog[open], .holds-typing) :is(input:not([type=date]), select):enabled');
  await monkey.repeat(1, 2, async () => (await monkey.clickAny(inputs)) && typeValue(monkey));
}

async function useTool(monkey: Monkey): Promise<void> {
  const { page, random } = monkey;
  await startOnMap(monkey);
  if (monkey.chance(0.8)) await monkey.press(random.pick(TOOL_KEYS));
  else if (await monkey.clickAny(page.locator('.toolbar .flyout-button')))
    await monkey.clickAny(page.locator(':popover-open button'));
  await monkey.repeat(2, 4, () => (monkey.chance(0.1) ? monkey.dragOnMap() : monkey.clickMap()));
  await random.weighted([
    [4, () => monkey.press('Enter')],
    [3, () => monkey.clickMap({ button: 'right' })],
    [1, () => monkey.clickMap({ clickCount: 2 })],
    [1, () => monkey.press('Backspace', 6)],
    [1, () => monkey.repeat(3, 6, () => monkey.press(random.pick(['Backspace', 'Delete'])))],
    [2, async () => {}],
  ])();
  if (await page.locator('dialog[open]').count()) await fillIn(monkey);
}

async function select(monkey: Monkey): Promise<void> {
  await startOnMap(monkey);
  await monkey.press('q');
  await monkey.random.pick([() => monkey.clickMap(), () => monkey.dragOnMap(), () => monkey.press('Control+a')])();
}

async function useSelection(monkey: Monkey): Promise<void> {
  await select(monkey);
  await monkey.random.weighted([
    [3, () => monkey.run(monkey.random.pick(COMMANDS))],
    [1, () => monkey.press('Delete', monkey.random.pick([0, 3]))],
    [2, async () => {}],
  ])();
  await fillIn(monkey);
}

async function useTable(monkey: Monkey): Promise<void> {
  const { page, random } = monkey;
  const table = monkey.map.panel('Attribute table');
  const cells = table.locator('tbody td');
  await startOnMap(monkey);
  if ((await monkey.map.button('Table').getAttribute('aria-expanded')) === 'false') await monkey.press('F6');
  await monkey.repeat(2, 4, () =>
    random.weighted<() => Promise<unknown>>([
      [4, async () => (await monkey.clickAny(cells, random.pick([1, 1, 2]))) && typeValue(monkey)],
      [
        4,
        async () => (await monkey.clickAny(cells)) && monkey.repeat(1, 3, () => monkey.press(random.pick(CELL_KEYS))),
      ],
      [2, () => monkey.dragAmong(cells).then(() => monkey.press(random.pick(CELL_KEYS)))],
      [1, () => monkey.clickAny(table.locator('th button'))],
      [1, async () => (await monkey.clickAny(page.getByLabel('Search the table'), 3)) && search(monkey)],
    ])(),
  );
}

async function search(monkey: Monkey): Promise<void> {
  await monkey.press('Backspace');
  if (monkey.chance(0.4)) await monkey.type('st');
}

async function stepBackAndForth(monkey: Monkey): Promise<void> {
  await startOnMap(monkey);
  await monkey.press('Control+z', monkey.random.pick([0, 0, 3]));
  await monkey.repeat(0, 2, () => monkey.press('Control+y'));
}

/** Answers a dialog, or takes up what a message, the status bar or a list of kept edits offers. */
const pressButton: Move = (monkey) =>
  monkey.clickAny(
    monkey.page.locator(
      ':is(dialog[open], .toasts, .entries, .change-list) button, button.status-item.warning, dialog [type=radio]',
    ),
    monkey.random.pick([1, 1, 1, 2]),
  );

async function giveUpUnfinished(monkey: Monkey): Promise<void> {
  const { page } = monkey;
  if (await monkey.clickAny(page.locator('button.status-item', { hasText: 'unfinished' })))
    await monkey.clickAny(page.locator(':popover-open button'));
}

export const MOVES: readonly (readonly [weight: number, move: Move])[] = [
  [6, useTool],
  [5, useSelection],
  [5, useTable],
  [2, stepBackAndForth],
  [3, (monkey) => monkey.repeat(1, 4, () => strayKey(monkey))],
  [2, pressButton],
  [2, giveUpUnfinished],
  [2, (monkey) => monkey.press('Control+s')],
  [1, (monkey) => monkey.clickAny(monkey.page.locator('.layer-name'))],
];

/** For while a question keeps everything else shut. */
export const answer: Move = (monkey) =>
  monkey.chance(0.5) ? pressButton(monkey) : monkey.press(monkey.random.pick(['Enter', 'Escape']));
