import type { Format } from '../format.ts';
import { openFlatGeobuf } from './read-flatgeobuf.ts';
import { flatGeobufSink } from './write-flatgeobuf.ts';

export const flatGeobuf: Format = {
  id: 'fgb',
  label: 'FlatGeobuf',
  extensions: ['fgb'],
  sniff: ({ magic }) => magic.startsWith('fgb\x03fgb'),
  open: (input) => [openFlatGeobuf(input)],
  write: flatGeobufSink,
};
