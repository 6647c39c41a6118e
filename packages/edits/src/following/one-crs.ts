import { type Geometry, mapPositions, type Position, placeKey, withXY } from '@metes/geometry';
import { type Layer, transformGeometry } from '@metes/model';
import type { Surroundings } from '../surroundings.ts';

/** Brings geometries of any layer into the CRS of one, and back. A vertex that returns gets its own bits again. */
export class OneCrs {
  readonly #layer: Layer;
  readonly #surroundings: Surroundings;
  /** By CRS and the place that it was given. */
  readonly #originals = new Map<string, Position>();
  readonly #converted = new Map<Geometry, Geometry | null>();

  constructor(layer: Layer, surroundings: Surroundings) {
    this.#layer = layer;
    this.#surroundings = surroundings;
  }

  /** Null if it lies outside the CRS. */
  from(layer: Layer, geometry: Geometry): Geometry | null {
    if (layer.crs === this.#layer.crs) return geometry;
    const known = this.#converted.get(geometry);
    if (known !== undefined) return known;
    const transform = this.#surroundings.transform(layer, this.#layer);
    const converted = transformGeometry(geometry, (position) => {
      const place = transform(position);
      this.#originals.set(`${layer.crs} ${placeKey(place)}`, position);
      return place;
    });
    this.#converted.set(geometry, converted);
    return converted;
  }

  into(layer: Layer, geometry: Geometry): Geometry {
    if (layer.crs === this.#layer.crs) return geometry;
    const transform = this.#surroundings.transform(this.#layer, layer);
    return mapPositions(geometry, (position) => {
      const [x, y] = this.#originals.get(`${layer.crs} ${placeKey(position)}`) ?? transform(position);
      return withXY(position, x, y);
    });
  }
}
