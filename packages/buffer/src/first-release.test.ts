import { readFileSync } from 'node:fs';
import { formatWkt, parseWkt } from '@metes/geometry';
import { expect, it } from 'vitest';
import { EditSession } from './edit-session.ts';
import { SessionDocument } from './session-document.ts';

// Each line is a session of three people that the first release stored, and what it folded to there. Never make it anew.
const SESSIONS = readFileSync(new URL('./first-release-sessions.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const STORED = [1, 2].map((id) => ({
  id,
  version: 3,
  geometry: parseWkt('POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))'),
  properties: { name: 'a', height: 1 },
}));
const LAYERS = [{ id: 'l', identity: 'given by a later migration', renames: [] }];

it.each(SESSIONS)('session %# of the first release folds to what it did', ({ document, ...folded }) => {
  const session = new EditSession({ owner: 'ann', user: 'ann', writer: () => ({ layers: LAYERS }) });
  for (const feature of STORED) session.bases.set({ layer: 'l', ...feature }, feature);
  session.load(new SessionDocument([Buffer.from(document, 'base64')]).entries());
  const features = session.drafts().map(({ id }) => {
    const feature = session.view({ layer: 'l', id }, STORED[id - 1]);
    return [id, feature && formatWkt(feature.geometry), feature?.properties ?? null];
  });
  const { standing, setAside } = session.fold;
  expect({ standing: [...standing.keys()], setAside: [...setAside.keys()], features }).toEqual(folded);
});
