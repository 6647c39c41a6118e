import { type Refusal, refuse } from '@metes/refusals';
import type { Geometry, GeometryType, Kind, Layout } from './geometry.ts';

/** What a layer holds. `GEOMETRY` stands for any type. */
export interface TypeName {
  readonly type: GeometryType | 'GEOMETRY';
  readonly layout: Layout;
}

const TRAITS: Record<GeometryType, { kind: Kind | null; multi: boolean; curved: boolean }> = {
  POINT: { kind: 'point', multi: false, curved: false },
  LINESTRING: { kind: 'line', multi: false, curved: false },
  POLYGON: { kind: 'polygon', multi: false, curved: false },
  MULTIPOINT: { kind: 'point', multi: true, curved: false },
  MULTILINESTRING: { kind: 'line', multi: true, curved: false },
  MULTIPOLYGON: { kind: 'polygon', multi: true, curved: false },
  CIRCULARSTRING: { kind: 'line', multi: false, curved: true },
  COMPOUNDCURVE: { kind: 'line', multi: false, curved: true },
  CURVEPOLYGON: { kind: 'polygon', multi: false, curved: true },
  MULTICURVE: { kind: 'line', multi: true, curved: true },
  MULTISURFACE: { kind: 'polygon', multi: true, curved: true },
  GEOMETRYCOLLECTION: { kind: null, multi: true, curved: true },
};

export function isGeometryType(name: string): name is GeometryType {
  return Object.hasOwn(TRAITS, name);
}

/** `null` for the types that mix kinds. */
export function kindOf(type: TypeName['type']): Kind | null {
  return type === 'GEOMETRY' ? null : TRAITS[type].kind;
}

/** Whether the type can hold several parts. */
export function isMultiType(type: TypeName['type']): boolean {
  return type === 'GEOMETRY' || TRAITS[type].multi;
}

/** Whether the type can hold arcs. */
export function isCurvedType(type: TypeName['type']): boolean {
  return type === 'GEOMETRY' || TRAITS[type].curved;
}

export function hasZ(layout: Layout): boolean {
  return layout === 'XYZ' || layout === 'XYZM';
}

export function hasM(layout: Layout): boolean {
  return layout === 'XYM' || layout === 'XYZM';
}

export function layoutOf(z: boolean, m: boolean): Layout {
  if (z) return m ? 'XYZM' : 'XYZ';
  return m ? 'XYM' : 'XY';
}

export function hasArcs(geometry: Geometry): boolean {
  return geometry.parts.some((part) => part.paths.some((path) => path.arcs?.length));
}

/** Reads `MULTIPOLYGON ZM`, in any case and with or without the space. */
export function parseTypeName(text: string): TypeName | Refusal {
  const [, type = '', suffix = ''] = /^([A-Z]{1,18}?)\s*(ZM|Z|M)?$/.exec(text.trim().toUpperCase()) ?? [];
  if (type === 'GEOMETRY' || isGeometryType(type)) return { type, layout: `XY${suffix}` as Layout };
  return refuse('unknown_geometry_type.name', { text: text.slice(0, 40) });
}

export function formatTypeName({ type, layout }: TypeName): string {
  return layout === 'XY' ? type : `${type} ${layout.slice(2)}`;
}
