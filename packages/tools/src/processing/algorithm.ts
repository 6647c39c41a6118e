import type { Editor, Stores, ToolOption } from '@metes/editor';
import type { Outcome } from '@metes/edits/feature-changes';
import { throughPlane } from '@metes/edits/plane';
import { type Intent, prepareTool } from '@metes/edits/tools/intent';
import type { ToolArguments, ToolName } from '@metes/edits/tools/registry';
import { centroid, type Geometry, type Kind } from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import { isRefusal, type Refusal } from '@metes/refusals';
import { planeOf } from '../layer-units.ts';
import { holds } from '../requirements.ts';

/** One run of an algorithm, with its parameters read. */
export interface Processor {
  /** Loads what `change` needs for these features. */
  prepare?(features: readonly Feature[]): Promise<void>;
  /** Without its features, if the algorithm is one of the tool records. */
  readonly intent?: Intent;
  /** Null if nothing would be left. */
  change(geometry: Geometry, feature: Feature): Outcome;
}

/** It changes features one by one, and keeps the layer's fields and geometry type. */
export interface Algorithm {
  readonly id: string;
  readonly name: string;
  readonly icon: string;
  /** A sentence. */
  readonly about: string;
  fits(layer: Layer): boolean;
  /** Each vertex keeps its number. */
  readonly keepsVertices?: boolean;
  /** Without any it runs at once. */
  options?(editor: Editor, layer: Layer): readonly ToolOption[];
  start(editor: Editor, layer: Layer): Processor;
}

export function forKinds(...kinds: readonly Kind[]): Algorithm['fits'] {
  return (layer) => holds(layer, ...kinds);
}

export const ANY_KIND = forKinds('point', 'line', 'polygon');

/** Runs a tool's record on one feature at a time. */
export function byTool<Name extends ToolName>(
  { edits }: Stores<'edits'>,
  layer: Layer,
  tool: Name,
  args: ToolArguments<Name>,
): Processor {
  const intent = edits.intent(tool, layer, [], args);
  const prepared = prepareTool(intent, edits.surroundings());
  return {
    intent,
    change(geometry, feature) {
      const proposal = isRefusal(prepared) ? prepared : prepared.propose([{ ...feature, geometry }]);
      if (isRefusal(proposal)) return proposal;
      const [first] = proposal.changes;
      if (first.op === 'update' && first.whyIdle) return first.whyIdle;
      const pieces = proposal.changes.flatMap((change) => (change.op === 'delete' ? [] : (change.geometry ?? [])));
      return pieces.length > 1 ? pieces : (pieces[0] ?? null);
    },
  };
}

/** Runs `change` in metres if the layer is in degrees. */
export function onGround(
  editor: Stores<'project'>,
  layer: Layer,
  change: (flat: Geometry) => Geometry | null | Refusal,
): Processor {
  return { change: (geometry) => throughPlane(planeOf(editor, layer, centroid(geometry)), geometry, change) };
}
