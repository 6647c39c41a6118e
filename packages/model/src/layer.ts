import type { Field } from './field.ts';
import type { Rule } from './rule.ts';
import type { LayerStyle } from './style.ts';
import type { Properties } from './value.ts';

export interface Capabilities {
  readonly insert: boolean;
  readonly updateGeometry: boolean;
  readonly updateAttributes: boolean;
  readonly delete: boolean;
}

export const ALL_CAPABILITIES: Capabilities = {
  insert: true,
  updateGeometry: true,
  updateAttributes: true,
  delete: true,
};

/** A field's old name, and its new one or null if it was dropped. */
export type FieldRename = readonly [from: string, to: string | null];

export interface Layer {
  readonly id: string;
  /** A later layer of the same id has another, and so has this one once its keys mean other rows. */
  readonly identity?: string;
  /** All that it has had, oldest first. Work that knew the first few is brought up to date by the rest. */
  readonly renames?: readonly FieldRename[];
  readonly name: string;
  /** A WKT type name with its dimensions, `GEOMETRY` for mixed types, or null for a plain table. */
  readonly geometryType: string | null;
  /** Like `EPSG:25832`; null for a plain table. */
  readonly crs: string | null;
  readonly fields: readonly Field[];
  /** The name under which the features' ids are shown, filtered and exported. Only a text key is among `fields` too. */
  readonly keyName?: string;
  /** A uuid is text. */
  readonly keyType?: 'integer' | 'text';
  /** Its table was in the database before it, and outlives it. */
  readonly attached?: boolean;
  /** Its column is a `geography`, whose edges take the short way round the globe. */
  readonly geography?: boolean;
  readonly readOnly: boolean;
  /** Set if it is read-only by the nature of its table, which no setting changes. */
  readonly readOnlyReason?: string;
  readonly capabilities: Capabilities;
  /** Layers that name the same group enter editing, save and roll back together. */
  readonly transactionGroup: string | null;
  readonly requireValid: boolean;
  /** The spacing, in layer units, of the grid that new and moved vertices land on. */
  readonly precision: number | null;
  readonly style: LayerStyle | null;
  readonly rules?: readonly Rule[];
}

/** What the field `name` is called after `renames`, or null if it was dropped. */
export function renamedField(name: string, renames: readonly FieldRename[]): string | null {
  return renames.reduce<string | null>((now, [from, to]) => (now === from ? to : now), name);
}

export function renamedProperties(properties: Properties, renames: readonly FieldRename[]): Properties {
  const entries = Object.entries(properties).map(([name, value]) => [renamedField(name, renames), value] as const);
  return Object.fromEntries(entries.filter(([name]) => name !== null));
}
