import type { Limits } from '../../../base/limits.ts';
import { assertVertexCount } from '../../../base/vertex-limit.ts';
import { assertFeatureSize, damaged } from '../../io/input.ts';
import { quoted } from '../../io/warnings.ts';

type Pair = readonly [code: number, value: string];

/** What stands between two pairs with the code 0. */
export class DxfRecord {
  readonly type: string;
  readonly line: number;
  readonly pairs: Pair[];
  /** The vertices of a polyline, or the attributes of a block reference. */
  readonly followers: DxfRecord[] = [];

  constructor(type: string, line: number, pairs: Pair[] = []) {
    this.type = type;
    this.line = line;
    this.pairs = pairs;
  }

  text(code: number): string | undefined {
    return this.pairs.find((pair) => pair[0] === code)?.[1];
  }

  number(code: number, fallback = 0): number {
    return Number(this.text(code) ?? fallback);
  }

  numbers(code: number): number[] {
    return this.pairs.filter((pair) => pair[0] === code).map((pair) => Number(pair[1]));
  }

  /** A record for each pair with this code, holding what follows it. */
  split(code: number): DxfRecord[] {
    const parts: DxfRecord[] = [];
    for (const pair of this.pairs) {
      if (pair[0] === code) parts.push(new DxfRecord(pair[1].trim(), this.line));
      parts.at(-1)?.pairs.push(pair);
    }
    return parts;
  }
}

function* linesOf(chunks: Iterable<string>, limits: Limits): Generator<string> {
  let rest = '';
  for (const chunk of chunks) {
    // A final \r may be the first half of a line end.
    const lines = (rest + chunk).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop() ?? '';
    assertFeatureSize(rest.length * 16, limits);
    yield* lines;
  }
  yield rest;
}

export function* dxfRecords(chunks: Iterable<string>, limits: Limits): Generator<DxfRecord> {
  let record = new DxfRecord('', 0);
  let owner = new DxfRecord('', 0);
  let code: number | undefined;
  let line = 0;
  for (const text of linesOf(chunks, limits)) {
    line++;
    if (code === undefined) {
      if (text.trim() === '') continue;
      code = Number(text);
      if (!Number.isInteger(code))
        throw damaged(`Line ${line} of the DXF file should be a group code, and is ${quoted(text)}.`);
      continue;
    }
    if (code === 0) {
      record = new DxfRecord(text.trim().toUpperCase(), line);
      if (record.type === 'VERTEX' || record.type === 'ATTRIB') assertVertexCount(owner.followers.push(record), limits);
      else {
        yield owner;
        owner = record;
      }
      if (record.type === 'EOF') return;
    } else {
      // Only the pieces of a long text, which have the code 3, can end in a space that counts.
      assertVertexCount(record.pairs.push([code, code === 3 ? text : text.trimEnd()]) / 6, limits);
    }
    code = undefined;
  }
  if (owner.type !== 'ENDSEC') throw damaged('The DXF file is cut short.');
}
