import type { Plugin } from 'vite';

/** proj4 brings readers of WKT and of military grid references. The page is only ever given PROJ strings. */
const LEFT_OUT = new Set(['wkt-parser', 'mgrs']);
const PREFIX = '\0left-out:';

/** Keeps them out of the first load. */
export function leftOutPlugin(): Plugin {
  return {
    name: 'left-out',
    enforce: 'pre',
    resolveId: (id, importer) => (LEFT_OUT.has(id) && importer?.includes('/proj4/') ? PREFIX + id : undefined),
    load(id): string | undefined {
      if (!id.startsWith(PREFIX)) return undefined;
      return `const missing = () => { throw new Error('${id.slice(PREFIX.length)} is not part of the page.'); };
        export { missing as default, missing as forward, missing as toPoint };`;
    },
  };
}
