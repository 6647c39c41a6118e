import { type Geometry, mapPositions, type Position, segmentize } from '@metes/geometry';
import {
  acrossSeam,
  type CrsDefinition,
  createTransform,
  crossingOf,
  type Transform,
  transformShape,
} from '@metes/model';
import { refuse } from '@metes/refusals';
import { Problem, problem } from '../../base/problem.ts';
import type { Db } from '../../db/database.ts';
import { findCrs } from '../../store/crs-catalogue.ts';
import type { StoredLayer } from '../../store/stored-layer.ts';

export const CRS84 = 'http://www.opengis.net/def/crs/OGC/1.3/CRS84';

/** Metes always has the easting or longitude first. OGC API has the order that the CRS's authority gives. */
export interface OgcCrs {
  readonly uri: string;
  readonly definition: CrsDefinition;
  readonly northFirst: boolean;
}

export interface CollectionCrs {
  /** CRS84 comes first. */
  readonly offered: readonly OgcCrs[];
  readonly storage: OgcCrs;
}

export async function collectionCrs(db: Db, layer: StoredLayer): Promise<CollectionCrs> {
  const own = layer.crs ?? 'EPSG:4326';
  const codes = [...new Set(['EPSG:4326', 'EPSG:3857', own])];
  const entries = await findCrs(db, codes);
  const listed = codes.map((code): OgcCrs => {
    const definition = entries.find((entry) => entry.code === code);
    if (!definition) throw new Problem(refuse('unknown_crs.removed', { crs: code }), { status: 409 });
    const northFirst = definition.northFirst ?? false;
    return { uri: `http://www.opengis.net/def/crs/${code.replace(':', '/0/')}`, definition, northFirst };
  });
  const offered = [{ ...listed[0], uri: CRS84, northFirst: false }, ...listed];
  return { offered, storage: offered.find(({ definition }) => definition.code === own) as OgcCrs };
}

/** `uri` may stand in angle brackets, as in a header. `source` says where it came from. */
export function chooseCrs({ offered }: CollectionCrs, uri: string | undefined, source: string): OgcCrs {
  const wanted =
    uri
      ?.trim()
      .replace(/^<(.*)>$/, '$1')
      .replace(/^https:/, 'http:') ?? CRS84;
  const found = offered.find((crs) => crs.uri === wanted);
  if (found) return found;
  throw problem('unknown_crs.not_offered', { source, offered: offered.map((crs) => crs.uri).join(', ') });
}

function swapAxes([a, b, ...rest]: Position): Position {
  return [b, a, ...rest];
}

/** From stored coordinates to those of a reply. */
export function outward({ storage }: CollectionCrs, crs: OgcCrs): Transform {
  const transform = createTransform(storage.definition, crs.definition);
  return crs.northFirst ? (position): Position => swapAxes(transform(position)) : transform;
}

export function inward({ storage }: CollectionCrs, crs: OgcCrs): Transform {
  const transform = createTransform(crs.definition, storage.definition);
  return crs.northFirst ? (position): Position => transform(swapAxes(position)) : transform;
}

/** A shape as a reply has it. Arcs are no arcs in another CRS. Null if that CRS cannot hold it. */
export function outwardShape({ storage }: CollectionCrs, crs: OgcCrs, geometry: Geometry): Geometry | null {
  const moved = transformShape(segmentize(geometry), createTransform(storage.definition, crs.definition));
  return moved && crs.northFirst ? mapPositions(moved, swapAxes) : moved;
}

/** What a shape of a request becomes if it meets 180° or a pole, and else `plain`, which is converted vertex by vertex. */
export function inwardAcrossSeam(
  layer: StoredLayer,
  { storage }: CollectionCrs,
  crs: OgcCrs,
  given: Geometry,
  plain: Geometry,
): Geometry {
  const eastFirst = crs.northFirst ? mapPositions(given, swapAxes) : given;
  return acrossSeam(eastFirst, plain, createTransform(crs.definition, storage.definition), crossingOf(layer)) ?? plain;
}
