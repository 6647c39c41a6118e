import type { ImportReply } from '@metes/api/transfer';
import { counted } from '@metes/model';
import { downloadZip } from 'client-zip';
import { Dialog, openDialog } from '../../ui/dialog.tsx';
import { notify } from '../../ui/toasts.tsx';
import { listed } from '../../ui/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { zoomToLayers } from '../../workspace/zoom.ts';
import { ImportDialog } from './import-dialog.tsx';
import { WarningNotes } from './warning-notes.tsx';

/** Loose files travel as one zip, which keeps the parts of a Shapefile together. A zip cannot go into another. */
async function bundle(files: readonly File[]): Promise<File[]> {
  const archives = files.filter(({ name }) => /\.(zip|kmz)$/i.test(name));
  const loose = files.filter((file) => !archives.includes(file));
  if (loose.length < 2) return [...loose, ...archives];
  const { name } = loose.find((file) => /\.shp$/i.test(file.name)) ?? loose[0];
  return [new File([await downloadZip(loose).blob()], name), ...archives];
}

async function showResult(workspace: Workspace, { layers, warnings }: ImportReply): Promise<void> {
  const { project } = workspace.editor;
  await workspace.refresh();
  project.activeLayerId.value = layers[0].id;
  const made = project.layers.value.filter(
    ({ id, crs }) =>
      crs && layers.some((layer) => layer.id === id && layer.imported === layer.featureCount && layer.extent),
  );
  if (made.length > 0) await zoomToLayers(workspace, made);
  const count = layers.reduce((sum, { imported }) => sum + imported, 0);
  const summary = `Imported ${counted(count, 'feature')} into ${listed(layers.map(({ name }) => name))}.`;
  if (warnings.length === 0) return notify(summary, 'success');
  await openDialog((close) => (
    <Dialog title="Imported, with warnings" size="medium" close={close}>
      <p>{summary}</p>
      <WarningNotes warnings={warnings} />
    </Dialog>
  ));
}

export async function openImport(workspace: Workspace, files: readonly File[]): Promise<void> {
  for (const file of await bundle(files)) {
    const reply = await openDialog<ImportReply>((close) => <ImportDialog file={file} close={close} />);
    if (reply) await showResult(workspace, reply);
  }
}
