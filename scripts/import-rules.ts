import { posix } from 'node:path';

const BASE = ['geometry', 'model'];
const SHARED = [...BASE, 'edits', 'buffer', 'api'];

/** What each workspace package may import. */
const ALLOWED: Record<string, readonly string[]> = {
  geometry: [],
  model: ['geometry'],
  edits: BASE,
  buffer: BASE,
  api: BASE,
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

function directionProblem(path: string, target: string): string | undefined {
  const own = workspaceOf(path) ?? '';
  if (target.startsWith('.')) {
    const other = workspaceOf(posix.join(path, '..', target));
    return other && other !== own ? `reaches into ${other} by a relative path` : undefined;
  }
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

/** Takes source text by path. Imports of types and lazy imports load nothing at start, so they make no cycle. */
export function importProblems(files: ReadonlyMap<string, string>): string[] {
  const problems: string[] = [];
  const graph = new Map<string, string[]>();
  for (const [path, text] of files) {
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
