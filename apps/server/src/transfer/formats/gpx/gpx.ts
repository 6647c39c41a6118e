import type { Format } from '../format.ts';
import { openGpx } from './read-gpx.ts';

export const gpx: Format = {
  id: 'gpx',
  label: 'GPX',
  extensions: ['gpx'],
  sniff: ({ xmlRoot }) => xmlRoot === 'gpx',
  open: openGpx,
};
