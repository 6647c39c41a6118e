import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../client/http.ts';
import { CrsPicker, crsCode, isCrsCode } from '../../kit/crs-picker.tsx';
import { type Close, Dialog } from '../../ui/dialog.tsx';
import { Labelled } from '../../ui/inputs.tsx';
import { Note } from '../../ui/states.tsx';
import { useLoad } from '../../ui/use-async.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

const PAIR = /^(-?\d+(?:\.\d+)?)(?:\s*[,;]\s*|\s+)(-?\d+(?:\.\d+)?)$/;

function readPoints(text: string): number[][] {
  return text.split('\n').flatMap((line, at) => {
    if (line.trim() === '') return [];
    const [, x, y] = PAIR.exec(line.trim()) ?? [];
    if (y === undefined) throw new Error(`Line ${at + 1} is not an x and a y, like 567000.5 5718000.`);
    return [[Number(x), Number(y)]];
  });
}

interface Converted {
  readonly text: string;
  readonly how: string;
  readonly warning?: string;
}

async function convert(from: string, to: string, text: string, signal: AbortSignal): Promise<Converted | null> {
  const points = readPoints(text);
  if (!isCrsCode(from) || !isCrsCode(to) || points.length === 0) return null;
  const [{ geographic }, reply] = await Promise.all([
    api('GET /api/crs/:code', { code: crsCode(to), signal }),
    api('POST /api/crs/transform', { body: { from: crsCode(from), to: crsCode(to), points }, signal }),
  ]);
  const lines = reply.points.map((point) => point?.map((value) => value.toFixed(geographic ? 9 : 3)).join(' '));
  return {
    text: lines.map((line) => line ?? 'Cannot be converted').join('\n'),
    how: reply.accuracy ? `${reply.operation}, good to ${reply.accuracy} m` : reply.operation,
    warning: reply.warnings[0]?.detail,
  };
}

export function ConvertDialog({ close }: { close: Close<never> }): VNode {
  const { editor, camera } = useWorkspace();
  const crs = editor.project.crs(editor.project.mapCrs.peek());
  const [from, setFrom] = useState(crs.code);
  const [to, setTo] = useState(crs.code === 'EPSG:4326' ? '' : 'EPSG:4326');
  const [text, setText] = useState(
    camera.view
      .peek()
      ?.center.map((value) => value.toFixed(crs.geographic ? 8 : 2))
      .join(' ') ?? '',
  );
  const { value, problem, loading } = useLoad((signal) => convert(from, to, text, signal), [from, to, text]);
  const result = problem || loading ? null : value;
  return (
    <Dialog title="Convert coordinates" size="medium" close={close}>
      <CrsPicker label="From" value={from} onValue={setFrom} />
      <CrsPicker label="To" value={to} onValue={setTo} />
      <div class="columns">
        <Labelled label="Points" note="One a line, with the easting or longitude first.">
          <textarea
            class="figures"
            rows={5}
            value={text}
            onInput={({ currentTarget }) => setText(currentTarget.value)}
          />
        </Labelled>
        <Labelled label="Converted" note={result?.warning ? undefined : result?.how}>
          <textarea class="figures" rows={5} readOnly value={result?.text ?? ''} />
        </Labelled>
      </div>
      <Note tone="warning">{result?.warning}</Note>
      <Note>{problem}</Note>
    </Dialog>
  );
}
