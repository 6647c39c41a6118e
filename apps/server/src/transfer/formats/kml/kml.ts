import type { Format } from '../format.ts';
import { openKml } from './read-kml.ts';
import { kmlSink } from './write-kml.ts';

/** A KMZ is a zip with a KML in it, and is opened like any zip. */
export const kml: Format = {
  id: 'kml',
  label: 'KML, KMZ',
  extensions: ['kml'],
  sniff: ({ xmlRoot = '' }) => ['kml', 'Document', 'Folder', 'Placemark'].includes(xmlRoot),
  open: (input) => [openKml(input)],
  write: kmlSink,
};
