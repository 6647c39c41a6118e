import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { problem } from '../../base/problem.ts';
import { chunksOf, readAt } from './bytes.ts';
import { guessEncoding } from './guess-encoding.ts';
import type { Input } from './input.ts';
import { quoted, type Warnings } from './warnings.ts';

const SAMPLE_BYTES = 20_000;
/** A character of several bytes in UTF-8, or else one byte beyond ASCII, in text that was read as Latin-1. */
const BEYOND_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Reads the many names of a code page, as in .cpg files: "UTF8", "1252", "ANSI 1251", "88591". */
export function encodingNamed(label: string): string | undefined {
  const name = label
    .trim()
    .toLowerCase()
    .replace(/^(?:ansi|oem|cp|dos|windows)?[ _-]?(\d+)$/, '$1')
    .replace(/^(utf-?8(-sig)?|65001)$/, 'utf-8')
    .replace(/^(?:iso)?[ _-]?8859[_-]?(\d+)$/, 'iso-8859-$1')
    .replace(/^(125\d|874)$/, 'windows-$1')
    .replace(/^\d+$/, 'cp$&')
    // Files that say Latin-1 are written in its superset.
    .replace(/^(iso-8859-1|latin-?1|ansi)$/, 'windows-1252');
  return /^(base64|hex|binary|utf-?7.*)$/.test(name) || !iconv.encodingExists(name) ? undefined : name;
}

export function chosenEncoding({ options: { encoding } }: Input): string | undefined {
  const known = encoding && encodingNamed(encoding);
  if (!encoding || known) return known || undefined;
  throw problem('unknown_encoding', { encoding: quoted(encoding) });
}

/** Of UTF-16 also without a mark, as its ASCII letters have a zero byte each. */
function markedEncoding(head: Buffer): string | undefined {
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return 'utf-8';
  if (head[0] === 0xff && head[1] === 0xfe) return head[2] === 0 && head[3] === 0 ? 'utf-32le' : 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const zeros = [...head.subarray(0, 8)].map((byte) => Number(byte === 0)).join('');
  return { '01010101': 'utf-16le', '10101010': 'utf-16be' }[zeros];
}

/** The start of a text file, good enough to recognise ASCII keywords in. */
export function headOf(path: string, length = 8192): string {
  const head = readAt(path, 0, length);
  return iconv.decode(head, markedEncoding(head) ?? 'utf-8');
}

/** `pieces` hold whole characters. UTF-8 wins if most of the text is that, and a guess is reported. */
export function detectEncoding(pieces: Iterable<Buffer>, warnings: Warnings): string {
  let sample = '';
  let whole = 0;
  let broken = 0;
  for (const piece of pieces) {
    if (isAscii(piece)) continue;
    if (isUtf8(piece) && whole > SAMPLE_BYTES) continue;
    const text = piece.toString('latin1');
    for (const [found] of text.matchAll(BEYOND_ASCII)) found.length > 1 ? whole++ : broken++;
    for (const part of text.split(/[\r\n,;\t"<>]/)) {
      if (sample.length < SAMPLE_BYTES && /[\x80-\xff]/.test(part)) sample += `${part.slice(0, 1000).trim()} `;
    }
    if (broken > SAMPLE_BYTES) break;
  }
  if (broken === 0 || whole >= 2 * broken) return 'utf-8';
  const bytes = Buffer.from(sample, 'latin1');
  const encoding = guessEncoding(bytes);
  const example = quoted(iconv.decode(bytes, encoding).trim());
  warnings.add(
    'encoding_guessed',
    `The text is not UTF-8, and was read as ${encoding}: ${example}. If that is wrong, give the encoding.`,
  );
  return encoding;
}

/** Cut after a byte that is ASCII, and so the end of a character in UTF-8. */
function* wholeChunks(path: string): Generator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for (const chunk of chunksOf(path)) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    let end = bytes.length;
    while (end > bytes.length - 3 && (bytes[end - 1] & 0xc0) === 0x80) end--;
    if (bytes[end - 1] >= 0xc0) end--;
    rest = bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
  yield rest;
}

/** A mark comes first, then the option. What the file declares counts unless it is UTF-8, which editors leave stale. */
export function encodingOf(input: Input, declared?: string): string {
  const chosen = chosenEncoding(input);
  const marked = markedEncoding(readAt(input.path, 0, 8)) ?? chosen;
  if (marked) return marked;
  const named = declared && encodingNamed(declared);
  if (!named || named.startsWith('utf')) return detectEncoding(wholeChunks(input.path), input.warnings);
  for (const chunk of wholeChunks(input.path)) if (!isAscii(chunk)) return isUtf8(chunk) ? 'utf-8' : named;
  return named;
}

/** Bytes that are not UTF-8 are taken as Windows-1252, which is what gets pasted into such files. */
export function decodeUtf8(bytes: Buffer, warnings: Warnings): string {
  if (isUtf8(bytes)) return bytes.toString();
  warnings.add(
    'stray_bytes',
    'Some bytes are not UTF-8, and were read as windows-1252. If letters look wrong, give the encoding.',
  );
  return bytes
    .toString('latin1')
    .replace(BEYOND_ASCII, (found) =>
      iconv.decode(Buffer.from(found, 'latin1'), found.length > 1 ? 'utf-8' : 'windows-1252'),
    );
}

export function* textChunks(path: string, encoding: string, warnings: Warnings): Generator<string> {
  if (encoding === 'utf-8') {
    let isFirst = true;
    for (const chunk of wholeChunks(path)) {
      const text = decodeUtf8(chunk, warnings);
      yield isFirst ? text.replace(/^\ufeff+/, '') : text;
      isFirst = false;
    }
    return;
  }
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  for (const chunk of chunksOf(path)) {
    const text = decoder.write(chunk);
    if (text.includes('\ufffd'))
      warnings.add('stray_bytes', `Some bytes are not ${encoding}. Give the right encoding.`);
    yield text;
  }
  yield decoder.end() ?? '';
}
