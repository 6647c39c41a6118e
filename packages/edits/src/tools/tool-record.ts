import { type Geometry, keepingValid, type Position } from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import { isRefusal, type Refusal } from '@metes/refusals';
import type * as z from 'zod/mini';
import { type Plane, planeAt } from '../plane.ts';
import type { Proposal } from '../proposal.ts';
import type { Need } from '../reader.ts';
import type { Surroundings } from '../surroundings.ts';
import type { GeometryArgument } from './arguments.ts';

export interface ToolInput<Args> {
  readonly layer: Layer;
  /** Those that the intent names, as they are now. */
  readonly features: readonly Feature[];
  readonly args: Args;
  readonly surroundings: Surroundings;
  /** Reads the argument `name`. One that cannot be read ends the tool with its refusal. */
  read(value: GeometryArgument, name: string): Geometry;
}

/** The one definition of a tool, which the editor's gesture and the API's `tool` edit both run. */
export interface ToolRecord<Id extends string = string, Form extends z.ZodMiniObject = z.ZodMiniObject> {
  readonly id: Id;
  /** The schema of its arguments, or of each way to give them. */
  readonly forms: readonly Form[];
  /** See `Proposal`. */
  readonly keepsVertices?: boolean;
  /** What it looks at besides the features that it is given. */
  reads?(input: ToolInput<z.infer<Form>>): Need[];
  propose(input: ToolInput<z.infer<Form>>): Proposal | Refusal;
}

export function defineTool<const Id extends string, const Forms extends readonly z.ZodMiniObject[]>(
  tool: ToolRecord<Id, Forms[number]> & { readonly forms: Forms },
): ToolRecord<Id, Forms[number]> {
  return tool;
}

export function planeFor(
  { layer, args, surroundings }: ToolInput<{ readonly plane?: 'layer' | 'ground' }>,
  center: Position | null,
): Plane {
  return planeAt(args.plane === 'ground' && surroundings.isGeographic(layer), center);
}

/** A script's edit may not make a valid feature invalid. A person's may, as they often mend it with the next. */
export function validUnlessAllowed(
  { args }: ToolInput<{ readonly allowInvalid?: boolean }>,
  before: Geometry,
  after: Geometry | null | Refusal,
): Geometry | null | Refusal {
  return args.allowInvalid || !after || isRefusal(after) ? after : keepingValid(before, after, 'invalid_result.place');
}
