import { posix } from 'node:path';
import { floorProblem, placeProblem } from './floors.ts';

const BASE = ['refusals', 'geometry', 'model'];
const SHARED = [...BASE, 'edits', 'rules', 'buffer', 'api'];

/** What each workspace package may import. */
const ALLOWED: Record<string, readonly string[]> = {
  refusals: [],
  geometry: ['refusals'],
  model: ['refusals', 'geometry'],
  edits: BASE,
  buffer: BASE,
  rules: [...BASE, 'edits'],
  api: [...BASE, 'edits'],
  editor: SHARED,
  tools: [...SHARED, 'editor'],
  web: [...SHARED, 'editor', 'tools'],
  server: SHARED,
};

/** Libraries that one place wraps for everyone else. */
const CONFINED: readonly (readonly [library: RegExp, home: RegExp])[] = [
  [/^yjs$/, /^packages\/buffer\//],
  [/^ol(\/|$)/, /^apps\/web\/src\/map\//],
  [/^(pg$|@electric-sql\/)/, /^apps\/server\/src\/(db|testing)\//],
];

const IMPORT = /^(?:import|export)\s+(type\s)?(?:[^'";=]*?from\s+)?'([^']+)'|\b(import)\('([^']+)'\)/gm;

function workspaceOf(path: string): string | undefined {
  return /^(?:apps|packages)\/([^/]+)\//.exec(path)?.[1];
}

/** Tests and their helpers use the whole product, so they stand on no floor. */
function isForTests(path: string): boolean {
  return /\.test\.tsx?$|\/testing\//.test(path);
}

function relativeProblem(path: string, imported: string): string | undefined {
  const other = workspaceOf(imported);
  if (other && other !== workspaceOf(path)) return `reaches into ${other} by a relative path`;
  if (isForTests(path)) return undefined;
  return isForTests(imported) ? `may not import ${imported}, which is for tests` : floorProblem(path, imported);
}

function directionProblem(path: string, target: string): string | undefined {
  if (target.startsWith('.')) return relativeProblem(path, posix.join(path, '..', target));
  const own = workspaceOf(path) ?? '';
  const other = /^@metes\/([^/]+)/.exec(target)?.[1];
  if (other && other !== own && !ALLOWED[own]?.includes(other)) return `${own} may not import ${other}`;
  if (/\.test\.tsx?$/.test(path)) return undefined;
  const isStray = CONFINED.some(([library, home]) => library.test(target) && !home.test(path));
  return isStray ? `${target} is wrapped elsewhere; use the wrapper` : undefined;
}

function findCycles(graph: ReadonlyMap<string, readonly string[]>): string[] {
  const cycles: string[] = [];
  const done = new Set<string>();
  const visit = (path: string, trail: readonly string[]): void => {
    if (trail.includes(path)) cycles.push(`cycle: ${[...trail.slice(trail.indexOf(path)), path].join(' -> ')}`);
    else if (!done.has(path)) {
      for (const next of graph.get(path) ?? []) visit(next, [...trail, path]);
      done.add(path);
    }
  };
  for (const path of graph.keys()) visit(path, []);
  return cycles;
}

/** Takes source text by path. Imports of types and lazy ones keep to the floors too, but make no cycle of files. */
export function importProblems(files: ReadonlyMap<string, string>): string[] {
  const problems: string[] = [];
  const graph = new Map<string, string[]>();
  for (const [path, text] of files) {
    const misplaced = path.includes('/src/') && !isForTests(path) && placeProblem(path);
    if (misplaced) problems.push(`${path}: ${misplaced}`);
    const loaded = new Set<string>();
    for (const [, typeOnly, eager, lazy, lazyTarget] of text.matchAll(IMPORT)) {
      const target = eager ?? lazyTarget;
      const problem = directionProblem(path, target);
      if (problem) problems.push(`${path}: ${problem}`);
      if (!typeOnly && !lazy && target.startsWith('.')) loaded.add(posix.join(path, '..', target));
    }
    graph.set(path, [...loaded]);
  }
  return [...problems, ...findCycles(graph)];
}
