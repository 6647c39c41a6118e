import type { Format } from '../format.ts';
import { openCsv } from './read-csv.ts';
import { csvSink } from './write-csv.ts';

/** A few control characters can be a slip, and many cannot. */
function isBinary(head: string): boolean {
  return head.split(/[^\t\n\r -\uffff]/).length > 2 + head.length / 50;
}

export const csv: Format = {
  id: 'csv',
  label: 'CSV',
  extensions: ['csv', 'tsv'],
  looseExtensions: ['txt'],
  sniff: ({ head, extension, xmlRoot }) =>
    ['csv', 'tsv', 'txt', 'tab', ''].includes(extension) && xmlRoot === undefined && !isBinary(head),
  open: (input) => [openCsv(input)],
  write: csvSink,
};
