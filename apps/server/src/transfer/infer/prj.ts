import type { Input } from '../io/input.ts';
import { headOf } from '../io/text.ts';
import type { SourceCrs } from './dataset.ts';

/** From the .prj file of the same name. */
export function crsBeside(input: Input): SourceCrs | undefined {
  const path = input.sibling('prj');
  const wkt = path && headOf(path, 20_000).trim();
  return wkt ? { wkt } : undefined;
}
