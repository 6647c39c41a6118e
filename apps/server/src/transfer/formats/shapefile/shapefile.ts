import { damaged } from '../../io/input.ts';
import type { Format } from '../format.ts';
import { openDbfTable, openShapefile } from './read-shapefile.ts';
import { shapefileSink } from './write-shapefile.ts';

/** The parts that hold neither shapes nor values. */
const LESSER_PARTS = ['shx', 'prj', 'cpg'];
const SHP_MAGIC = '\0\0\x27\x0a';

export const shapefile: Format = {
  id: 'shp',
  label: 'Shapefile',
  extensions: ['shp'],
  siblingExtensions: ['dbf', ...LESSER_PARTS],
  sniff: ({ magic, extension }) =>
    magic.startsWith(SHP_MAGIC) || extension === 'dbf' || LESSER_PARTS.includes(extension),
  open: (input, { magic, extension }) => {
    if (LESSER_PARTS.includes(extension)) {
      throw damaged(
        `A .${extension} file is only a part of a Shapefile. Send it together with the .shp and .dbf files.`,
      );
    }
    return [magic.startsWith(SHP_MAGIC) ? openShapefile(input) : openDbfTable(input)];
  },
  write: shapefileSink,
};
