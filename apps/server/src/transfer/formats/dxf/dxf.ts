import { problem } from '../../../base/problem.ts';
import type { Format } from '../format.ts';
import { openDxf } from './read-dxf.ts';

const BINARY_START = /^(AC10\d\d|AutoCAD Binary DXF)/;
const TEXT_START = /^(0\s+SECTION|999[\r\n])/;

export const dxf: Format = {
  id: 'dxf',
  label: 'DXF',
  extensions: ['dxf'],
  // A table may well start with the number 999.
  sniff: ({ magic, head, extension }) =>
    BINARY_START.test(magic) || (TEXT_START.test(head) && !['csv', 'tsv'].includes(extension)),
  open: (input, { magic }) => {
    if (BINARY_START.test(magic)) throw problem('unknown_format.binary_drawing');
    return [openDxf(input)];
  },
};
