import type { Stores } from '@metes/editor';
import type { CrsDefinition, FeatureId } from '@metes/model';

/**
 * What the text on the clipboard does not say of itself. The browser keeps it, so that a paste after a reload, in another
 * tab or in another project knows the CRS. It holds none of the copied values.
 */
export interface CopyNote {
  readonly fingerprint: string;
  readonly crs: CrsDefinition | null;
  readonly project: string;
  readonly layer: string;
  /** In the order of the rows; empty if they are too many to keep. */
  readonly ids: readonly FeatureId[];
}

const MOST_IDS = 20_000;

/** FNV-1a. Systems change the line ends of what they hold, and may add one. */
function fingerprintOf(text: string): string {
  const plain = text.replaceAll('\r', '').trimEnd();
  let hash = 0x811c9dc5;
  for (let at = 0; at < plain.length; at++) hash = Math.imul(hash ^ plain.charCodeAt(at), 0x01000193);
  return `${plain.length} ${hash}`;
}

export function keepCopyNote({ host }: Stores<'host'>, text: string, note: Omit<CopyNote, 'fingerprint'>): void {
  const ids = note.ids.length > MOST_IDS ? [] : note.ids;
  host.copyNote.write(JSON.stringify({ ...note, ids, fingerprint: fingerprintOf(text) }));
}

/** Undefined unless `text` is what was last copied in this browser. */
export function copyNoteFor({ host }: Stores<'host'>, text: string): CopyNote | undefined {
  try {
    const note: CopyNote = JSON.parse(host.copyNote.read() ?? '');
    return note.fingerprint === fingerprintOf(text) ? note : undefined;
  } catch {
    return undefined;
  }
}
