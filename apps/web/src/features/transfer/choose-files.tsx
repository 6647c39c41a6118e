import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { isDialogOpen } from '../../ui/dialog.tsx';
import { Icon } from '../../ui/icon.tsx';
import { notify, notifyFailure } from '../../ui/toasts.tsx';
import { lacksRole } from '../../workspace/rights.ts';
import type { Workspace } from '../../workspace/workspace.ts';

const isDragging = signal(false);

function importFiles(workspace: Workspace, files: readonly File[]): void {
  import('./import-files.tsx').then(({ openImport }) => openImport(workspace, files)).catch(notifyFailure);
}

export function chooseFiles(workspace: Workspace): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.addEventListener('change', () => importFiles(workspace, [...(input.files ?? [])]));
  input.click();
}

/** The whole page takes the drop, since beside the map the browser would leave the page to open the file. */
export function watchDrops(workspace: Workspace): () => void {
  const listening = new AbortController();
  const on = (
    type: 'dragover' | 'dragleave' | 'drop',
    handle: (event: DragEvent, data: DataTransfer) => void,
  ): void => {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      handle(event, event.dataTransfer);
    };
    addEventListener(type, listener, { signal: listening.signal });
  };
  on('dragover', (_, data) => {
    isDragging.value = !isDialogOpen();
    data.dropEffect = isDragging.value ? 'copy' : 'none';
  });
  on('dragleave', ({ relatedTarget }) => {
    if (!relatedTarget) isDragging.value = false;
  });
  on('drop', (_, { files, items }) => {
    isDragging.value = false;
    const hasFolder = [...items].some((item) => item.webkitGetAsEntry()?.isDirectory);
    const refusal =
      lacksRole(workspace, 'contributor') ?? (hasFolder ? 'Drop the files in the folder, or a zip of it.' : null);
    if (refusal) notify(refusal, 'warning');
    else if (!isDialogOpen()) importFiles(workspace, [...files]);
  });
  return () => listening.abort();
}

export function DropHint(): VNode | null {
  if (!isDragging.value) return null;
  return (
    <div class="drop-hint">
      <div class="card stack">
        <Icon name="file-up" size={28} />
        <strong>Drop to import</strong>
        <span class="soft">GeoPackage, Shapefile, GeoJSON, FlatGeobuf, KML, GPX, DXF or CSV</span>
      </div>
    </div>
  );
}
