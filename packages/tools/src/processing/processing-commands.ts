import type { Stores } from '@metes/editor';
import { type Command, drawable, type Editor } from '@metes/editor';
import { type Geometry, vertexCount } from '@metes/geometry';
import { capabilityRefusal, type Layer } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { activeLayer, NO_LAYER } from '../requirements.ts';
import { type Algorithm, forKinds } from './algorithm.ts';
import { cleanLayer, coverageOptions, coveragePreview } from './clean-coverage.ts';
import { CLEANING_ALGORITHMS } from './cleaning-algorithms.ts';
import { runInPlace } from './run-in-place.ts';
import { SHAPE_ALGORITHMS } from './shape-algorithms.ts';
import { TRANSFORM_ALGORITHMS } from './transform-algorithms.ts';

/** The preview is worked out at each keystroke, so it stops after this many vertices. */
const PREVIEW_VERTICES = 20_000;

function preview(editor: Editor, layer: Layer, { start }: Algorithm): Geometry[] {
  const { selection, features, project } = editor;
  const whole = selection.ids(layer.id).length === 0;
  const inView = features
    .of(layer.id)
    .inMapBox(project.viewport.value.box)
    .filter(({ id }) => whole || selection.has(layer.id, id));
  const { change } = start(editor, layer);
  let room = PREVIEW_VERTICES;
  return inView.flatMap((feature) => {
    const outcome = feature.geometry && vertexCount(feature.geometry) <= room && change(feature.geometry, feature);
    const shapes = !outcome || isRefusal(outcome) ? [] : [outcome].flat();
    for (const shape of outcome ? [feature.geometry, ...shapes] : []) room -= shape ? vertexCount(shape) / 2 : 0;
    return shapes.flatMap((shape) => drawable(shape, project.toMap(layer)) ?? []);
  });
}

/** It needs no edit mode, as running it starts that. */
function cannotProcess({ project, selection, tasks }: Stores<'project' | 'selection' | 'tasks'>): string | null {
  const layer = project.activeLayer.value;
  if (!layer) return NO_LAYER;
  const ids = selection.ids(layer.id);
  const refusal = capabilityRefusal(project.access.value, layer, 'updateGeometry', ids);
  const [running] = tasks.jobs.value;
  return refusal?.reason ?? (running ? `Wait for "${running.label}" to end, or cancel it.` : null);
}

interface ProcessingCommand extends Command {
  readonly about: string;
}

/** An algorithm, whether it takes features one by one or all together. */
interface Process extends Omit<Algorithm, 'start'>, Pick<Command, 'keywords'> {
  preview(editor: Editor, layer: Layer): Geometry[];
  run(editor: Editor, layer: Layer): Promise<void>;
}

function oneByOne(algorithm: Algorithm): Process {
  return {
    ...algorithm,
    preview: (editor, layer) => preview(editor, layer, algorithm),
    run: (editor, layer) => runInPlace(editor, layer, algorithm),
  };
}

const CLEAN_COVERAGE: Process = {
  id: 'clean-coverage',
  name: 'Clean coverage',
  keywords: 'gaps overlaps slivers cracks topology',
  icon: 'puzzle',
  about: 'Makes neighbours share their boundaries exactly, and closes the gaps and overlaps within a tolerance.',
  fits: forKinds('polygon'),
  options: coverageOptions,
  preview: coveragePreview,
  run: cleanLayer,
};

function processingCommand(process: Process): ProcessingCommand {
  const { id, name, keywords, icon, about, fits, options } = process;
  return {
    id: `process-${id}`,
    name,
    keywords,
    icon,
    about,
    relevant: ({ project }) => project.activeLayer.value !== null && fits(project.activeLayer.value),
    blocked: cannotProcess,
    async run(editor) {
      const layer = activeLayer(editor);
      const action = (): string =>
        editor.selection.ids(layer.id).length > 0 ? 'Modify selected features' : 'Modify all features';
      const request = {
        title: name,
        about,
        action,
        options: () => options?.(editor, layer) ?? [],
        preview: () => process.preview(editor, layer),
      };
      if (!options || (await editor.host.ask('parameters', request))) await process.run(editor, layer);
    },
  };
}

export const PROCESSING_COMMANDS: readonly ProcessingCommand[] = [
  ...[...SHAPE_ALGORITHMS, ...TRANSFORM_ALGORITHMS, ...CLEANING_ALGORITHMS].map(oneByOne),
  CLEAN_COVERAGE,
]
  .sort((a, b) => a.name.localeCompare(b.name, 'en'))
  .map(processingCommand);
