import type { Problem } from '../../base/problem.ts';
import { problem } from '../../base/problem.ts';
import type { Clues, Format } from '../formats/format.ts';
import { FORMATS } from '../formats/formats.ts';
import { readAt } from '../io/bytes.ts';
import { damaged } from '../io/input.ts';
import { headOf } from '../io/text.ts';

const ARCHIVE_START = /^(7z\xbc\xaf|Rar!)/;
const MAPINFO_START = /^(!table\s+!version|version\s+\d+\s+(charset|delimiter|coordsys|columns)\s)/i;

export function unknownFormat(cause: string): Problem {
  return problem('unknown_format.file', { cause, formats: FORMATS.map(({ label }) => label).join(', ') });
}

function xmlRootOf(head: string): string | undefined {
  return /<(?:[\w-]+:)?([A-Za-z][\w-]*)/.exec(head.replace(/<!--.*?(-->|$)/gs, ''))?.[1];
}

export function readClues(path: string, extension: string): Clues {
  const head = headOf(path)
    .replace(/^\ufeff+/, '')
    .replaceAll('\x1e', '')
    .trimStart();
  // A long comment can push the root out of the head, and then the name has to tell.
  const xmlRoot = /^<[?!A-Za-z]/.test(head) ? (xmlRootOf(head) ?? extension) : undefined;
  return { extension, magic: readAt(path, 0, 32).toString('latin1'), head, xmlRoot };
}

export function chooseFormat(clues: Clues): Format {
  const { extension, magic, head, xmlRoot } = clues;
  if (magic.startsWith('\x1f\x8b') || ARCHIVE_START.test(magic))
    throw unknownFormat('This archive is no zip. Unpack it, or pack it as a zip.');
  if (head === '') throw damaged('The file is empty.');
  if (MAPINFO_START.test(head)) throw unknownFormat('This is a MapInfo file. Save it as GeoPackage.');
  const format = FORMATS.find((each) => each.sniff(clues));
  if (format) return format;
  if (xmlRoot !== undefined) throw unknownFormat(`The file is XML of the kind <${xmlRoot.slice(0, 40)}>.`);
  const isKnown = ['zip', 'kmz', ...FORMATS.flatMap(({ extensions }) => extensions)].includes(extension);
  if (isKnown) throw damaged(`The file is damaged, or not what its name .${extension} says.`);
  throw unknownFormat('The format of the file is not known.');
}
