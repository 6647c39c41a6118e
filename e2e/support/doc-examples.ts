import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/source-files.ts';

/** The first block of code in `language` on a page of the manual. */
export function docExample(page: string, language: string): string {
  const blocks = readFileSync(join(ROOT, 'docs', page), 'utf8').matchAll(/^```(\w+)\n(.*?)^```$/gms);
  const block = [...blocks].find((each) => each[1] === language);
  if (!block) throw new Error(`docs/${page} has no ${language} example.`);
  return block[2];
}
