import {
  EXPORT_FORMAT_IDS,
  EXPORT_FORMATS,
  type ExportFormat,
  exportedFileName,
  exportLosses,
  WARNINGS_HEADER,
} from '@metes/api/export-formats';
import type { TransferWarning } from '@metes/api/transfer';
import { counted, isDraftId, type Layer } from '@metes/model';
import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { send } from '../../client/http.ts';
import { CrsPicker, crsCode, isCrsCode } from '../../kit/crs-picker.tsx';
import { type Close, Dialog, openDialog } from '../../ui/dialog.tsx';
import { download } from '../../ui/download.ts';
import { Checkbox, Labelled, Select } from '../../ui/inputs.tsx';
import { Note } from '../../ui/states.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import { WarningNotes } from './warning-notes.tsx';

const FORMATS = EXPORT_FORMAT_IDS.map((value) => ({ value, label: EXPORT_FORMATS[value].name }));

/** Its answer is the warnings that only the values brought up. */
function ExportDialog({
  layer,
  selected,
  close,
}: {
  layer: Layer;
  selected: boolean;
  close: Close<TransferWarning[]>;
}): VNode {
  const { id: project, editor } = useWorkspace();
  const [format, setFormat] = useState<ExportFormat>('gpkg');
  const [crs, setCrs] = useState(layer.crs ?? '');
  const [onlySelected, setOnlySelected] = useState(selected);
  const closing = useMemo(() => new AbortController(), []);
  useEffect(() => () => closing.abort(), []);
  const ids = editor.selection.ids(layer.id).filter((id) => !isDraftId(id));
  const losses = exportLosses(layer, format);
  const hasCrs = layer.crs !== null && format !== 'kml';
  const run = async (): Promise<void> => {
    const response = await send('POST /api/projects/:project/layers/:layer/export', {
      project,
      layer: layer.id,
      body: { format, crs: hasCrs ? crsCode(crs) : undefined, ids: onlySelected ? ids : undefined },
      signal: closing.signal,
    });
    download(`${exportedFileName(layer)}.${EXPORT_FORMATS[format].extension}`, await response.blob());
    const warnings: TransferWarning[] = JSON.parse(response.headers.get(WARNINGS_HEADER) ?? '[]');
    close(warnings.filter(({ detail }) => !losses.some((loss) => loss.detail.startsWith(detail))));
  };
  const isReady = (!hasCrs || isCrsCode(crs)) && (!onlySelected || ids.length > 0);
  return (
    <Dialog title={`Export ${layer.name}`} action="Export" disabled={!isReady} close={close} onSubmit={run}>
      <Labelled label="Format" note={layer.crs && format === 'kml' && 'KML is always in WGS 84.'}>
        <Select<ExportFormat> value={format} choices={FORMATS} onValue={setFormat} />
      </Labelled>
      {hasCrs && <CrsPicker label="CRS" value={crs} onValue={setCrs} />}
      {(selected || ids.length > 0) && (
        <Checkbox
          label={`Only the ${counted(ids.length, 'selected feature')}`}
          checked={onlySelected}
          onValue={setOnlySelected}
        />
      )}
      <WarningNotes warnings={losses} />
      <Note tone="info">
        {editor.features.session().drafts(layer.id).length > 0 && 'Unsaved edits are not exported. Save them first.'}
      </Note>
    </Dialog>
  );
}

export async function openExport(layer: Layer, selected: boolean): Promise<void> {
  const warnings = await openDialog<TransferWarning[]>((close) => (
    <ExportDialog layer={layer} selected={selected} close={close} />
  ));
  if (!warnings?.length) return;
  await openDialog((close) => (
    <Dialog title="Exported, with warnings" close={close}>
      <WarningNotes warnings={warnings} />
    </Dialog>
  ));
}
