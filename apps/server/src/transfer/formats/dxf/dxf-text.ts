import type { DxfRecord } from './dxf-records.ts';

const SIGNS: Record<string, string> = { d: '°', p: '±', c: '⌀', '%': '%' };
const BREAKS: Record<string, string> = { '\\P': '\n', '\\N': '\n', '\\X': '\n', '^J': '\n', '^I': '\t', '\\~': ' ' };
/** An escaped sign, a stack, a setting with its value, a switch or a brace, or else one character of the text. */
const PIECES = /\\([\\{}])|\\S([^;]{0,200});|\\[ACFHQTWcfp][^;\\]*;|\\[LlOoKkPNX~]|[{}]|\^[IJ]|(.)/gs;

/** Without the codes for signs, and those that switch lines over, under and through the text. */
export function plainText(text: string): string {
  return text
    .replace(/\\U\+([0-9a-f]{4})/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/%%([dpcuok%]|\d{3})/gi, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(Number(code)) : (SIGNS[code.toLowerCase()] ?? ''),
    );
}

/** A fraction is kept apart from the whole number before it. A stack with one half is an exponent or an index. */
function unstacked(stack: string, before: string): string {
  const halves = stack.split(/[/#^]/).flatMap((half) => half.trim() || []);
  return (halves.length > 1 && /\d/.test(before.slice(-1)) ? ' ' : '') + halves.join('/');
}

function unformatted(formatted: string): string {
  let text = '';
  for (const [code, sign, stack, letter] of formatted.matchAll(PIECES)) {
    text += stack === undefined ? (sign ?? letter ?? BREAKS[code] ?? '') : unstacked(stack, text);
  }
  return text;
}

export function labelOf(record: DxfRecord): string | undefined {
  const joined = (...codes: number[]): string =>
    record.pairs.flatMap(([code, text]) => (codes.includes(code) && text !== 'LEADER_LINE{' ? text : [])).join('');
  if (record.type === 'MTEXT') return unformatted(joined(3, 1));
  if (record.type === 'MULTILEADER' || record.type === 'MLEADER') return unformatted(joined(304));
  return record.type === 'TEXT' ? record.text(1) : undefined;
}
