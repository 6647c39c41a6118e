import { appendFileSync, writeFileSync } from 'node:fs';
import { type Geometry, hasArcs, hasZ, segmentize, type TypeName, withLayout } from '@metes/geometry';
import { type Field, plainDecimal, type Value } from '@metes/model';
import type { Warnings } from './warnings.ts';

export interface ExportedCrs {
  readonly code: string;
  readonly name: string;
  readonly wkt: string;
}

/** What a writer is told before the first feature. */
export interface Output {
  /** The file to write. Other files may be made beside it. */
  readonly path: string;
  readonly id: string;
  readonly name: string;
  readonly typeName: TypeName | null;
  readonly crs: ExportedCrs | null;
  /** With the names that they have in the file. */
  readonly fields: readonly Field[];
  readonly warnings: Warnings;
}

export interface ExportedFeature {
  readonly id: number | string;
  readonly geometry: Geometry | null;
  /** By field. JSON stays the text that was stored, so its numbers keep their digits. */
  readonly values: readonly Exclude<Value, object>[];
}

export interface Sink {
  write(features: readonly ExportedFeature[]): void;
  finish(): void | Promise<void>;
  /** Releases what it holds, finished or not. */
  close?(): void;
}

/** Starts a file, and returns the function that adds to it. */
export function startFile(path: string, head: string | Uint8Array = ''): (more: string | Uint8Array) => void {
  writeFileSync(path, head);
  return (more) => appendFileSync(path, more);
}

/** For formats that have neither arcs nor M. Where the layer's type has arcs, the user is told beforehand. */
export function linear(geometry: Geometry, { typeName, warnings }: Output, keepM = false): Geometry {
  if (typeName?.type.startsWith('GEOMETRY') && hasArcs(geometry))
    warnings.add('arcs_lost', 'The format has no arcs, so they become short straight segments.');
  if (
    hasZ(geometry.layout) &&
    geometry.parts.some(({ paths }) => paths.some(({ points }) => points.some((position) => Number.isNaN(position[2]))))
  ) {
    warnings.add(
      'unknown_heights',
      'The format has no mark for an unknown height, so other programs may show it as 0.',
    );
  }
  const straight = segmentize(geometry);
  return keepM ? straight : withLayout(straight, hasZ(geometry.layout) ? 'XYZ' : 'XY');
}

/** Written out in full, and with a decimal point if it is a real number, so that readers see its type. */
export function numberText(value: unknown, { type }: Field): string {
  const digits = plainDecimal(String(value));
  return digits === null ? String(value) : type === 'real' && !digits.includes('.') ? `${digits}.0` : digits;
}

/** For formats that store real numbers in 64 bits. */
export function asDouble(value: unknown, { name }: Field, warnings: Warnings): number {
  if (typeof value === 'string' && Number.isFinite(Number(value))) {
    warnings.add(
      'digits_lost',
      `The format holds about 16 digits, so ${value} in "${name}" is rounded. CSV and GeoJSON keep all.`,
      { field: name },
    );
  }
  return Number(value);
}
