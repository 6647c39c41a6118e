import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import type { Field, FieldType } from '@metes/model';
import { jsonLine } from '../../../base/json-line.ts';
import { problem } from '../../../base/problem.ts';
import { type ExportedFeature, numberText, startFile } from '../../io/sink.ts';
import type { Warnings } from '../../io/warnings.ts';

const MAX_WIDTH = 254;
const MOST_DIGITS = 18;
const MAX_RECORD_BYTES = 65_535;
const CODES: Partial<Record<FieldType, string>> = { integer: 'N', real: 'N', boolean: 'L', date: 'D' };
/** A dBASE table needs a column. */
const NUMBERING: Field = { name: 'id', type: 'integer' };

type Values = ExportedFeature['values'];

function textOf(value: Values[number], field: Field, warnings: Warnings): string {
  const { name, type } = field;
  // QGIS reads a blank as false.
  if (value === null) return type === 'boolean' ? '?' : '';
  if (type === 'boolean') return value ? 'T' : 'F';
  if (type === 'date') return String(value).replaceAll('-', '');
  if (type === 'integer' && String(value).length > MOST_DIGITS) {
    const detail = `GDAL and QGIS read a whole number of more than ${MOST_DIGITS} digits from a Shapefile as a rounded one, as in "${name}". GeoPackage keeps it.`;
    warnings.add('digits_lost', detail, { field: name });
  }
  if (CODES[type])
    return numberText(value, field).length > MAX_WIDTH ? Number(value).toExponential() : numberText(value, field);
  if (value === '' || String(value).endsWith(' ')) {
    const detail = `A Shapefile drops the spaces at the end of a value of "${name}", and takes an empty text for no value.`;
    warnings.add('spaces_lost', detail, { field: name });
  }
  if (Buffer.byteLength(String(value)) <= MAX_WIDTH) return String(value);
  warnings.add('text_cut', `A Shapefile holds ${MAX_WIDTH} bytes of text, so a value of "${name}" is cut short.`, {
    field: name,
  });
  const room = Buffer.alloc(MAX_WIDTH);
  return room.toString('utf8', 0, room.write(String(value)));
}

/** Keeps the rows aside until the end, as each column is only as wide as its widest value. */
export class DbfWriter {
  readonly #path: string;
  readonly #fields: readonly Field[];
  readonly #warnings: Warnings;
  readonly #widths: number[];
  readonly #decimals: number[];
  readonly #keep: (rows: string) => void;
  #count = 0;

  constructor(path: string, fields: readonly Field[], warnings: Warnings) {
    this.#path = path;
    this.#fields = fields.length > 0 ? fields : [NUMBERING];
    this.#warnings = warnings;
    // There is room to edit in.
    this.#widths = this.#fields.map(
      ({ type }) => ({ boolean: 1, date: 8, integer: 10, real: 18 })[type as string] ?? 32,
    );
    this.#decimals = this.#fields.map(({ type }) => (type === 'real' ? 3 : 0));
    this.#keep = startFile(`${path}.rows`);
  }

  write(rows: readonly Values[]): void {
    const lines = rows.map((values) => {
      this.#count++;
      const texts = this.#fields.map((field, at) => {
        const text = textOf(field === NUMBERING ? this.#count : values[at], field, this.#warnings);
        if (field.type !== 'date') this.#widths[at] = Math.max(this.#widths[at], Buffer.byteLength(text));
        if (field.type === 'real')
          this.#decimals[at] = Math.min(15, Math.max(this.#decimals[at], text.length - 1 - text.indexOf('.')));
        return text;
      });
      return jsonLine(texts);
    });
    this.#keep(lines.join(''));
  }

  #header(recordBytes: number): Buffer {
    const header = Buffer.alloc(33 + 32 * this.#fields.length);
    const today = new Date();
    header.set([3, today.getFullYear() - 1900, today.getMonth() + 1, today.getDate()]);
    header.writeUInt32LE(this.#count, 4);
    header.writeUInt16LE(header.length, 8);
    header.writeUInt16LE(recordBytes, 10);
    for (const [at, { name, type }] of this.#fields.entries()) {
      const slot = header.subarray(32 + 32 * at);
      slot.write(name, 0, 10);
      slot.write(CODES[type] ?? 'C', 11);
      slot.set([this.#widths[at], this.#decimals[at]], 16);
    }
    header[header.length - 1] = 0x0d;
    return header;
  }

  async finish(): Promise<void> {
    const recordBytes = this.#widths.reduce((sum, width) => sum + width, 1);
    if (recordBytes > MAX_RECORD_BYTES) throw problem('format_limit.dbf');
    const append = startFile(this.#path, this.#header(recordBytes));
    const records: Buffer[] = [];
    for await (const line of createInterface({ input: createReadStream(`${this.#path}.rows`) })) {
      const record = Buffer.alloc(recordBytes, ' ');
      let start = 1;
      for (const [at, text] of (JSON.parse(line) as string[]).entries()) {
        const width = this.#widths[at];
        record.write(CODES[this.#fields[at].type] === 'N' ? text.padStart(width) : text, start, width);
        start += width;
      }
      if (records.push(record) === 1000) append(Buffer.concat(records.splice(0)));
    }
    append(Buffer.concat([...records, Buffer.of(0x1a)]));
  }
}
