/** A number that a double cannot hold exactly is a string of digits. Dates and times are ISO 8601, in UTC. */
export type Value = null | boolean | number | string | readonly Value[] | { readonly [key: string]: Value };

export type Properties = Readonly<Record<string, Value>>;

export type FeatureId = number | string;

export type Box = readonly [minX: number, minY: number, maxX: number, maxY: number];

/** In the layer's CRS, x first. */
export type GeoJsonGeometry =
  | { type: 'Point'; coordinates: number[] }
  | { type: 'MultiPoint' | 'LineString'; coordinates: number[][] }
  | { type: 'MultiLineString' | 'Polygon'; coordinates: number[][][] }
  | { type: 'MultiPolygon'; coordinates: number[][][][] }
  | { type: 'GeometryCollection'; geometries: GeoJsonGeometry[] };

/** How geometries are spelled. Only WKT keeps arcs and M. */
export interface Geometries {
  geojson: GeoJsonGeometry;
  wkt: string;
}

export interface Feature<Geometry = GeoJsonGeometry> {
  type: 'Feature';
  id: FeatureId;
  /** The commit that last changed it, or 0. Give it as `baseVersion` to have conflicts detected. */
  version: number;
  geometry: Geometry | null;
  properties: Properties;
}

export interface Layer {
  id: string;
  name: string;
  /** Like `MULTIPOLYGON Z`; null for a plain table. */
  geometryType: string | null;
  crs: string | null;
  readOnly: boolean;
  /** The name by which filters, sorting and exports know the features' ids. */
  keyName: string;
  fields: readonly {
    name: string;
    type: 'text' | 'integer' | 'real' | 'boolean' | 'date' | 'datetime' | 'json';
    required?: boolean;
    readOnly?: boolean;
  }[];
}

interface Values {
  geometry?: GeoJsonGeometry | string | null;
  properties?: Properties;
}

export type Edit =
  /** With an `id` that starts with `new-`, other edits of the batch can name the feature. */
  | ({ op: 'insert'; layer: string; id?: FeatureId } & Values)
  | ({ op: 'update'; layer: string; id: FeatureId; baseVersion?: number } & Values)
  | { op: 'delete'; layer: string; id: FeatureId; baseVersion?: number }
  /** Runs a digitizing tool on stored features. */
  | {
      op: 'tool';
      layer: string;
      ids: readonly FeatureId[];
      baseVersion?: number;
      tool: string;
      /** Features of the layers that you may edit keep the vertices that they share. */
      topological?: boolean;
      /** Changed polygons are cut back to what the rest of their layer leaves free. */
      avoidOverlap?: boolean;
      args?: Readonly<Record<string, unknown>>;
    };

export interface EditProblem {
  /** The index in the batch. */
  edit: number;
  layer?: string;
  id?: FeatureId;
  field?: string;
  code: string;
  detail: string;
  /** For a breach: the id of the rule, the other feature, and where it is. */
  rule?: string;
  other?: FeatureId;
  geometry?: unknown;
}

/** A breach of one of a layer's rules. */
export interface Finding<Geometry = GeoJsonGeometry> {
  rule: string;
  severity: 'error' | 'warning';
  /** The features at fault or, for a gap, those around it. */
  ids: readonly FeatureId[];
  /** The feature of the layer that the rule names, if one is at fault too. */
  other?: FeatureId;
  geometry: Geometry | null;
  /** An area, a length, a distance or a count. Null if it is too far to measure. */
  size: number | null;
  detail: string;
}

export interface Conflict {
  edit: number;
  layer: string;
  id: FeatureId;
  kind: 'attribute' | 'geometry' | 'deleted';
  field: string | null;
  base: Value;
  theirs: Value;
  mine: Value;
  /** The commit that wrote `theirs`, and its author. */
  commit: number | null;
  author: string | null;
}

export interface CommitResult {
  /** Null for a dry run. */
  commit: number | null;
  /** One for each edit. That of a tool lists the `ids` that it wrote. */
  results: { id: FeatureId | null; version: number | null; ids?: (FeatureId | null)[] }[];
  conflicts: Conflict[];
  warnings: EditProblem[];
}

export interface Commit {
  commit: number;
  author: string;
  /** Those whose edits the author saved in a shared edit session. */
  coauthors?: string[];
  time: string;
  message: string;
  layers: {
    layer: string;
    counts: { insert: number; update: number; delete: number };
    /** Null, like `deleted`, if more than 1,000 features changed. */
    written: FeatureId[] | null;
    deleted: FeatureId[] | null;
    /** Covers the features before and after. */
    box: Box | null;
  }[];
}
