import { isAscii, isUtf8 } from 'node:buffer';
import type { FieldType } from '@metes/model';
import iconv from 'iconv-lite';
import type { Cell, Column } from '../../infer/dataset.ts';
import { ByteReader } from '../../io/bytes.ts';
import { damaged, type Input } from '../../io/input.ts';
import { chosenEncoding, decodeUtf8, detectEncoding, encodingNamed, headOf } from '../../io/text.ts';
import type { Warnings } from '../../io/warnings.ts';

/** The language ids of each code page. 0x57 means only "that of this computer", and writers put it on anything. */
const LANGUAGE_IDS: Record<string, readonly number[]> = {
  cp437: [0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b],
  cp850: [0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37],
  cp852: [0x1f, 0x22, 0x23, 0x40, 0x64, 0x87],
  cp857: [0x6b, 0x88],
  cp860: [0x24],
  cp861: [0x67],
  cp863: [0x1c, 0x6c],
  cp865: [0x08, 0x17, 0x66],
  cp866: [0x26, 0x65],
  cp737: [0x6a, 0x86],
  shift_jis: [0x13, 0x7b],
  gbk: [0x4d, 0x7a],
  'euc-kr': [0x4e, 0x79],
  big5: [0x4f, 0x78],
  macintosh: [0x04],
  'windows-874': [0x50, 0x7c],
  'windows-1250': [0xc8],
  'windows-1251': [0xc9],
  'windows-1252': [0x03, 0x58, 0x59],
  'windows-1253': [0xcb],
  'windows-1254': [0xca],
  'windows-1255': [0x7d],
  'windows-1256': [0x7e],
  'windows-1257': [0xcc],
};

const HEADER_END = 0x0d;
const DELETED = 0x2a;
const SPACE = 0x20;

interface Slot {
  readonly name: Buffer;
  readonly code: string;
  readonly start: number;
  readonly width: number;
  readonly decimals: number;
}

interface DbfTable {
  readonly count: number;
  readonly columns: Column[];
  readonly encoding: string;
  /** Null for a record that is marked as deleted. */
  read(warnings: Warnings): Generator<Cell[] | null>;
}

function readSlots(header: Buffer): Slot[] {
  const slots: Slot[] = [];
  for (let at = 0, start = 1; at + 32 <= header.length && header[at] !== HEADER_END; at += 32) {
    const name = header.subarray(at, at + 11);
    const code = String.fromCharCode(header[at + 11]);
    const width = header[at + 16];
    const decimals = header[at + 17];
    slots.push({ name: name.subarray(0, name.includes(0) ? name.indexOf(0) : 11), code, start, width, decimals });
    start += width;
  }
  return slots;
}

/** Undefined for whole numbers so wide that their values must decide. */
function typeOf({ code, width, decimals }: Slot): FieldType | undefined {
  if (code === 'N' || code === 'F') return decimals > 0 ? 'real' : width <= 18 ? 'integer' : undefined;
  return ({ D: 'date', L: 'boolean', I: 'integer' } as const)[code] ?? 'text';
}

function readNumber(text: string, decimals: number): Cell {
  if (/^\**$/.test(text)) return null;
  const digits = text.replace(',', '.');
  const value = Number(digits);
  // Writers print a double to all the field's decimals, so 1234.56 comes as 1234.559999999999945.
  const isDouble =
    decimals > 0 && Math.abs(value) < 2 ** 53 && value.toFixed(Math.min(decimals, 100)).startsWith(digits.slice(0, -1));
  return isDouble && digits.length > 16 ? value : { kind: 'number', text: digits };
}

function trimmed(record: Buffer, { start, width }: Slot): Buffer {
  let end = start + width;
  while (end > start && (record[end - 1] === SPACE || record[end - 1] === 0)) end--;
  return record.subarray(start, end);
}

function readCell(record: Buffer, slot: Slot, decode: (bytes: Buffer) => string): Cell {
  if (slot.code === 'I') return record.readInt32LE(slot.start);
  const bytes = trimmed(record, slot);
  if (bytes.length === 0) return null;
  if (!'NFDL'.includes(slot.code)) return decode(bytes);
  const text = bytes.toString('latin1').trim();
  // No date is written as zeros, stars or bare slashes, and a year before 1000 without its zeros.
  if (slot.code === 'D')
    return /[1-9]/.test(text) ? text.replace(/^\d{5,7}$/, (digits) => digits.padStart(8, '0')) : null;
  return slot.code === 'L' ? (text === '?' ? null : text) : readNumber(text, slot.decimals);
}

/** A writer that cuts text to a field's width may cut a character in two. */
function withoutHalfCharacter(bytes: Buffer): Buffer {
  if (isUtf8(bytes)) return bytes;
  const cuts = [1, 2, 3].map((count) => bytes.subarray(0, -count));
  return cuts.find((cut) => bytes[cut.length] >= 0xc2 && !isAscii(cut) && isUtf8(cut)) ?? bytes;
}

/** The encoding comes from the option, the .cpg file, the language id, then detection. */
export function openDbf(path: string, input: Input): DbfTable {
  const file = new ByteReader(path, '.dbf file');
  const head = file.take(32);
  const count = head.readUInt32LE(4);
  const headerBytes = head.readUInt16LE(8);
  const recordBytes = head.readUInt16LE(10);
  const slots = readSlots(file.take(headerBytes - 32));
  if (slots.reduce((sum, { width }) => sum + width, 1) > recordBytes)
    throw damaged('The .dbf file has a damaged header.');
  file.expect(count * recordBytes);

  function* records(): Generator<Buffer> {
    file.position = headerBytes;
    for (let at = 0; at < count; at++) yield file.take(recordBytes);
  }
  function* texts(): Generator<Buffer> {
    for (const { name } of slots) yield withoutHalfCharacter(name);
    for (const record of records()) {
      if (!isAscii(record))
        for (const slot of slots) if (slot.code === 'C') yield withoutHalfCharacter(trimmed(record, slot));
    }
  }
  const cpg = input.sibling('cpg');
  const encoding =
    chosenEncoding(input) ??
    (cpg && encodingNamed(headOf(cpg, 100))) ??
    Object.keys(LANGUAGE_IDS).find((name) => LANGUAGE_IDS[name].includes(head[29])) ??
    detectEncoding(texts(), input.warnings);
  const decoder =
    (warnings: Warnings) =>
    (bytes: Buffer): string => {
      if (isAscii(bytes)) return bytes.toString('latin1');
      return encoding === 'utf-8' ? decodeUtf8(withoutHalfCharacter(bytes), warnings) : iconv.decode(bytes, encoding);
    };
  if (slots.some(({ code }) => code === 'M'))
    input.warnings.add('memo_lost', 'Memo fields hold only their numbers, as their text is in another file.');
  return {
    count,
    encoding,
    columns: slots.map((slot) => ({ name: decoder(input.warnings)(slot.name), type: typeOf(slot) })),
    *read(warnings): Generator<Cell[] | null> {
      const decode = decoder(warnings);
      for (const record of records())
        yield record[0] === DELETED ? null : slots.map((slot) => readCell(record, slot, decode));
    },
  };
}
