/**
 * The floors of a folder, bottom first. What is directly in the folder may import only from floors below its own, so
 * two names on one floor know nothing of each other. `*` stands for each folder that is not named, and `.` for the
 * files that are not.
 */
type Floors = readonly (readonly string[])[];

export const FLOORS: Readonly<Record<string, Floors>> = {
  'apps/server/src': [
    ['base'],
    ['db'],
    ['access'],
    ['store'],
    ['rules'],
    ['commit'],
    // The subjects.
    ['backup', 'geometry', 'history', 'sessions', 'tiles', 'tools'],
    ['layers', 'live'],
    ['attach', 'projects', 'transfer'],
    ['demo'],
    ['http'],
    ['cli'],
  ],
  'apps/server/src/http': [['app'], ['routes', 'ogc'], ['.']],
  'apps/server/src/transfer': [['io'], ['infer'], ['formats'], ['import', 'export'], ['.']],
  'apps/server/src/transfer/formats': [['format.ts'], ['*'], ['.']],
  'apps/web/src': [['ui'], ['client'], ['workspace'], ['kit'], ['map'], ['overwriting'], ['features'], ['app']],
  'apps/web/src/features': [['*']],
  'packages/geometry/src': [
    ['core'],
    ['measure'],
    ['intersect'],
    ['formats', 'validity', 'planar'],
    ['ops'],
    ['snapping'],
    ['topology'],
    ['index.ts'],
  ],
  'packages/geometry/src/ops': [['common'], ['cut', 'overlay', 'offset', 'vertex', 'clean', 'construct']],
};

interface Place {
  readonly name: string;
  /** -1 if the floors do not list it. */
  readonly floor: number;
}

function placeIn(folder: string, path: string): Place | undefined {
  if (!path.startsWith(`${folder}/`)) return undefined;
  const [first, ...deeper] = path.slice(folder.length + 1).split('/');
  const floorOf = (name: string): number => FLOORS[folder].findIndex((names) => names.includes(name));
  if (floorOf(first) >= 0) return { name: first, floor: floorOf(first) };
  return deeper.length > 0 ? { name: first, floor: floorOf('*') } : { name: '.', floor: floorOf('.') };
}

export function placeProblem(path: string): string | undefined {
  const folder = Object.keys(FLOORS).find((each) => placeIn(each, path)?.floor === -1);
  return folder && `is on no floor of ${folder}; see scripts/floors.ts`;
}

export function floorProblem(path: string, imported: string): string | undefined {
  for (const folder of Object.keys(FLOORS)) {
    const from = placeIn(folder, path);
    const to = placeIn(folder, imported);
    if (!from || !to || from.name === to.name || to.floor < from.floor) continue;
    const where = to.floor === from.floor ? 'on the same floor' : 'on a higher floor';
    return `may not import ${imported.slice(folder.length + 1)}, which is ${where}`;
  }
  return undefined;
}
