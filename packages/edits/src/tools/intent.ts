import { type Geometry, leastBy } from '@metes/geometry';
import type { Feature, FeatureId } from '@metes/model';
import { isRefusal, type Refusal, refusalAt, refuse } from '@metes/refusals';
import { en } from 'zod/locales';
import type { Proposal } from '../proposal.ts';
import type { Need } from '../reader.ts';
import type { Surroundings, Switches } from '../surroundings.ts';
import { type GeometryArgument, readGeometryArgument } from './arguments.ts';
import { ALL_TOOLS, type ToolName } from './registry.ts';
import type { ToolRecord } from './tool-record.ts';

/** What someone means a tool to do. It is plain JSON in the layer's CRS, and names vertices by where they are. */
export interface Intent {
  readonly tool: ToolName;
  readonly layer: string;
  readonly ids: readonly FeatureId[];
  readonly args: object;
  readonly switches: Switches;
  /** In place of the tool's own name for the edit. */
  readonly label?: string;
}

/** An intent whose arguments have been checked. */
export interface PreparedTool {
  /** What must be loaded before it proposes. */
  needs(): Need[];
  /** For the features that the intent names and that are still there, unless given others. */
  propose(features?: readonly Feature[]): Proposal | Refusal;
}

class UnreadableArgument extends Error {
  readonly refusal: Refusal;

  constructor(refusal: Refusal) {
    super(refusal.reason);
    this.refusal = refusal;
  }
}

const IN_ENGLISH = { error: en().localeError };

function readArguments({ id, forms }: ToolRecord, args: object): Record<string, unknown> | Refusal {
  const names = Object.keys(args);
  const own = names.find((name) => name === 'geometry' || name === 'geometries');
  if (own) return refuse('invalid_request.own_geometry', { argument: own });
  const unknownTo = ({ shape }: ToolRecord['forms'][number]): string[] =>
    names.filter((name) => !Object.hasOwn(shape, name));
  const form = leastBy(forms, (each) => unknownTo(each).length) ?? forms[0];
  const parsed = form.safeParse(args, IN_ENGLISH);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    return refuse('invalid_request.argument', { path: ['args', ...path].join('.'), message });
  }
  // A misspelt option would otherwise change stored features in a way that nobody asked for.
  const [unknown] = unknownTo(form);
  return unknown === undefined
    ? parsed.data
    : refuse('invalid_request.unknown_argument', { argument: unknown, tool: id });
}

/** `readGeometry` may add limits to the usual reading of a geometry argument. */
export function prepareTool(
  intent: Intent,
  surroundings: Surroundings,
  readGeometry = readGeometryArgument,
): PreparedTool | Refusal {
  const tool = ALL_TOOLS.find(({ id }) => id === intent.tool) as ToolRecord;
  const layer = surroundings.layer(intent.layer);
  if (!layer) return refuse('no_layer', { layer: intent.layer });
  const args = readArguments(tool, intent.args);
  if (isRefusal(args)) return args;

  const known = new Map<GeometryArgument, Geometry>();
  const read = (value: GeometryArgument, name: string): Geometry => {
    const geometry = known.get(value) ?? readGeometry(value);
    if (isRefusal(geometry)) throw new UnreadableArgument(refusalAt(name, geometry));
    known.set(value, geometry);
    return geometry;
  };
  const named = (): Feature[] => intent.ids.flatMap((id) => surroundings.feature({ layer: layer.id, id }) ?? []);
  return {
    needs: () => tool.reads?.({ layer, features: named(), args, surroundings, read }) ?? [],
    propose(features = named()) {
      try {
        const proposal = tool.propose({ layer, features, args, surroundings, read });
        if (isRefusal(proposal)) return proposal;
        return { ...proposal, label: intent.label ?? proposal.label, keepsVertices: tool.keepsVertices, intent };
      } catch (error) {
        if (error instanceof UnreadableArgument) return error.refusal;
        throw error;
      }
    },
  };
}

/** What the intent proposes among the features that are loaded. */
export function runIntent(intent: Intent, surroundings: Surroundings): Proposal | Refusal {
  const prepared = prepareTool(intent, surroundings);
  return isRefusal(prepared) ? prepared : prepared.propose();
}
