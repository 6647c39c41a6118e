import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { icons } from 'lucide';
import type { Plugin } from 'vite';

const MODULE = 'virtual:icons';
const SOURCES = ['src', '../../packages/editor/src', '../../packages/tools/src'];

function quotedWords(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => /(?<!\.test)\.tsx?$/.test(file))
    .flatMap((file) => readFileSync(join(folder, file), 'utf8').match(/(?<=['"])[a-z][a-z\d-]*(?=['"])/g) ?? []);
}

/** Bundles the Lucide icons whose names are quoted in the source, so that a command names its icon and no more. */
export function iconsPlugin(): Plugin {
  return {
    name: 'metes-icons',
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : null),
    load(id) {
      if (id !== `\0${MODULE}`) return null;
      const words = new Set(SOURCES.flatMap((folder) => quotedWords(join(import.meta.dirname, folder))));
      const pascalCase = (word: string): string => word.replace(/(?:^|-)(.)/g, (_, first) => first.toUpperCase());
      const used = [...words].map((word) => [word, icons[pascalCase(word) as keyof typeof icons]]);
      return `export const icons = ${JSON.stringify(Object.fromEntries(used))};`;
    },
  };
}
