import type { SourceLayer } from '@metes/api/transfer';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Labelled, Select } from '../../ui/inputs.tsx';
import type { ReadOptions } from './sent-file.ts';

const ENCODINGS = {
  'utf-8': 'UTF-8',
  'utf-16le': 'UTF-16',
  'windows-1252': 'Western European (1252)',
  'windows-1250': 'Central European (1250)',
  'iso-8859-2': 'Central European (ISO)',
  'windows-1251': 'Cyrillic (1251)',
  'windows-1253': 'Greek (1253)',
  'windows-1254': 'Turkish (1254)',
  'windows-1255': 'Hebrew (1255)',
  'windows-1256': 'Arabic (1256)',
  'windows-1257': 'Baltic (1257)',
  'windows-1258': 'Vietnamese (1258)',
  'windows-874': 'Thai (874)',
  gb18030: 'Simplified Chinese (GB)',
  big5: 'Traditional Chinese (Big5)',
  shift_jis: 'Japanese (Shift JIS)',
  'euc-kr': 'Korean (EUC-KR)',
  cp850: 'DOS Western (850)',
  cp866: 'DOS Cyrillic (866)',
  macintosh: 'Mac Roman',
};

interface Props {
  readonly sources: readonly SourceLayer[];
  readonly options: ReadOptions;
  onOptions(options: ReadOptions): void;
}

/** How the file's text is read. Each change asks for a new preview. */
export function ReadOptionsForm({ sources, options, onOptions }: Props): VNode {
  const [shown, setShown] = useState(options);
  const choice = (key: keyof ReadOptions, label: string, none: string, named: Record<string, string>): VNode => {
    const choose = (value: string): void => {
      const next = { ...shown, [key]: value || undefined };
      setShown(next);
      onOptions(next.x && next.y ? next : { ...next, x: undefined, y: undefined });
    };
    const choices = Object.entries({ '': none, ...named }).map(([value, text]) => ({ value, label: text }));
    return (
      <Labelled label={label}>
        <Select value={shown[key] ?? ''} choices={choices} onValue={choose} />
      </Labelled>
    );
  };
  const encoding = sources.find((source) => source.encoding)?.encoding;
  const table = sources.find(({ format }) => format === 'CSV');
  const columns = Object.fromEntries(table?.fields.map(({ name }) => [name, name]) ?? []);
  return (
    <>
      {encoding && (
        <div class="columns">
          {choice('encoding', 'Encoding', options.encoding ? 'Automatic' : `Found: ${encoding}`, ENCODINGS)}
          {table &&
            choice('decimal', 'Decimal mark', 'Automatic', { point: 'Point: 1,234.5', comma: 'Comma: 1.234,5' })}
          {table && choice('dateOrder', 'Dates', 'Automatic', { dmy: 'Day first', mdy: 'Month first' })}
        </div>
      )}
      {table && sources.length === 1 && /^(POINT|$)/.test(table.geometryType ?? '') && (
        <div class="columns">
          {choice('x', 'X or longitude column', 'Automatic', columns)}
          {choice('y', 'Y or latitude column', 'Automatic', columns)}
        </div>
      )}
    </>
  );
}
