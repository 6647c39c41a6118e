import type { FieldType } from '@metes/model';
import { quoted, type Warnings } from '../io/warnings.ts';
import { type Cell, type Column, textOf } from './dataset.ts';
import {
  type DateOrder,
  type DecimalMark,
  hasShortYear,
  isCode,
  isMissingMark,
  isPlainTruth,
  readMoment,
  readNumber,
} from './spellings.ts';

/** How a file spells numbers and dates. What is left out is not known. */
export interface Spelling {
  readonly decimal?: DecimalMark;
  readonly dateOrder?: DateOrder;
}

export interface ColumnType extends Spelling {
  readonly type: FieldType;
}

const SAMPLES = 3;
const INT64_LIMIT = 2n ** 63n;
const NUMBER_WITH_UNIT = /^(?:[$€£¥] ?-?\d[\d.,]*|-?\d[\d.,]*(?: ?[%$€£°]\w?| [^\d\s]{1,4}))$/;

export function isInt64(digits: string): boolean {
  return (
    /^[+-]?\d+$/.test(digits) &&
    (digits.length < 19 || (BigInt(digits) < INT64_LIMIT && BigInt(digits) >= -INT64_LIMIT))
  );
}

/** Sees every value of a column, and keeps only which readings all of them allow. */
export class ColumnSurvey {
  readonly samples: string[] = [];
  /** Of the values that are not empty. */
  count = 0;
  isVaried = false;
  /** The values so far are whole numbers from 1 up, each above the last. */
  isRising = true;
  readonly #column: Column;
  readonly #counts = { number: 0, boolean: 0, moment: 0, json: 0, text: 0, missing: 0, unit: 0, shortYear: 0 };
  readonly #allows = { point: true, comma: true, dmy: true, mdy: true };
  readonly #hasFraction = { point: false, comma: false };
  /** The first values that read differently in the two spellings, and the first that is plain text. */
  readonly #first: { number?: string; moment?: string; text?: string } = {};
  #hasTime = false;
  #last = 0;

  constructor(column: Column) {
    this.#column = column;
  }

  see(cell: Cell): void {
    if (cell === null || cell === undefined) return;
    const text = textOf(cell);
    if (this.count++ < SAMPLES) this.samples.push(text.slice(0, 200));
    this.isVaried ||= text.slice(0, 200) !== this.samples[0];
    if (this.#column.isKey) {
      this.isRising &&= typeof cell !== 'string' && Number.isSafeInteger(Number(text)) && Number(text) > this.#last;
      this.#last = Number(text);
    }
    if (this.#column.type) return;
    if (typeof cell === 'string') this.#seeString(cell);
    else if (typeof cell === 'boolean') this.#counts.boolean++;
    else if (typeof cell === 'object' && cell.kind !== 'number') this.#counts[cell.kind]++;
    else {
      this.#counts.number++;
      if (!isInt64(text)) this.#hasFraction.point = this.#hasFraction.comma = true;
    }
  }

  #seeString(text: string): void {
    const { handTyped } = this.#column;
    if (handTyped && isMissingMark(text)) this.#counts.missing++;
    else if (handTyped && isPlainTruth(text)) this.#counts.boolean++;
    else if (handTyped && this.#seeNumber(text)) this.#counts.number++;
    else if (this.#seeMoment(text)) this.#counts.moment++;
    else {
      this.#counts.text++;
      this.#first.text ??= text;
      if (handTyped && NUMBER_WITH_UNIT.test(text)) this.#counts.unit++;
      if (handTyped && hasShortYear(text)) this.#counts.shortYear++;
    }
  }

  #seeNumber(text: string): boolean {
    const point = readNumber(text, 'point');
    const comma = readNumber(text, 'comma');
    if ((point ?? comma) === null || isCode(text)) return false;
    this.#allows.point &&= point !== null;
    this.#allows.comma &&= comma !== null;
    this.#hasFraction.point ||= !isInt64(point ?? '0');
    this.#hasFraction.comma ||= !isInt64(comma ?? '0');
    if (point !== comma) this.#first.number ??= text;
    return true;
  }

  #seeMoment(text: string): boolean {
    const dmy = readMoment(text, 'dmy');
    const mdy = readMoment(text, 'mdy');
    const moment = dmy ?? mdy;
    if (moment === null) return false;
    this.#allows.dmy &&= dmy !== null;
    this.#allows.mdy &&= mdy !== null;
    this.#hasTime ||= moment.includes('T');
    if (dmy !== mdy) this.#first.moment ??= text;
    return true;
  }

  /** What its own values prove. */
  get spelling(): Spelling {
    const { point, comma, dmy, mdy } = this.#allows;
    return {
      decimal: point === comma ? undefined : point ? 'point' : 'comma',
      dateOrder: dmy === mdy ? undefined : dmy ? 'dmy' : 'mdy',
    };
  }

  /** `file` settles what the column leaves open. What stays ambiguous stays text, so that nothing is misread. */
  decide(field: string, file: Spelling, hasSemicolons: boolean, warnings: Warnings): ColumnType {
    const own = this.spelling;
    const { number, boolean, moment, json, text, missing, unit, shortYear } = this.#counts;
    const first = this.#first;
    const usual = first.number?.includes(',')
      ? hasSemicolons
        ? 'comma'
        : undefined
      : hasSemicolons && first.number
        ? undefined
        : 'point';
    const spelling = { decimal: own.decimal ?? file.decimal ?? usual, dateOrder: own.dateOrder ?? file.dateOrder };
    const as = (type: FieldType): ColumnType => ({ type, ...spelling });
    const asText = (code: string, cause: string): ColumnType => {
      warnings.add(code, `"${field}" is read as text, as ${cause}`, { field });
      return as('text');
    };
    const valued = this.count - missing;
    if (this.#column.type || valued === 0) return as(this.#column.type ?? 'text');
    if (json > 0) return as('json');
    if (boolean === valued) return as('boolean');
    if (number === valued) {
      if (!this.#allows.point && !this.#allows.comma)
        return asText('ambiguous_number', 'it mixes decimal points and decimal commas.');
      if (spelling.decimal) return as(this.#hasFraction[spelling.decimal] ? 'real' : 'integer');
      return asText(
        'ambiguous_number',
        `${quoted(first.number ?? '')} may have a decimal mark or a thousands separator. Give the decimal mark (decimal=point or comma).`,
      );
    }
    if (moment === valued) {
      if (!this.#allows.dmy && !this.#allows.mdy)
        return asText('ambiguous_date', 'some dates have the day first and others the month.');
      if (spelling.dateOrder || !first.moment) return as(this.#hasTime ? 'datetime' : 'date');
      return asText(
        'ambiguous_date',
        `the date ${quoted(first.moment)} may have the day or the month first. Give the order (dateOrder=dmy or mdy).`,
      );
    }
    if (shortYear + moment === valued)
      return asText(
        'ambiguous_date',
        `${quoted(first.text ?? '')} has no century. If it is a date, save it with a year of four digits.`,
      );
    const isNearly = Math.max(number, moment) >= text || unit === text;
    if (first.text === undefined || isCode(first.text) || !isNearly) return as('text');
    return asText('mixed_values', `${quoted(first.text)} is not a plain ${moment > number ? 'date' : 'number'}.`);
  }
}
