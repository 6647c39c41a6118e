import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { exportedFileName } from '@metes/api/export-formats';
import { fromParts, type Geometry, type Kind, kindOf } from '@metes/geometry';
import yazl from 'yazl';
import { type ExportedFeature, linear, type Output, type Sink } from '../../io/sink.ts';
import { DbfWriter } from './write-dbf.ts';
import { type ShapeKind, ShpWriter } from './write-shp.ts';

function shapeKind(kind: Kind, type: string): ShapeKind {
  return kind === 'point' && type !== 'POINT' ? 'multipoints' : `${kind}s`;
}

/** A collection of several kinds has a feature in the file of each. */
function byKind(geometry: Geometry): [ShapeKind, Geometry][] {
  return [...new Set(geometry.parts.map(({ kind }) => kind))].map((kind) => {
    const own = fromParts(
      geometry.parts.filter((part) => part.kind === kind),
      geometry.layout,
      geometry.type,
    );
    return [shapeKind(kind, own.type), own];
  });
}

/** A zip with one Shapefile, or with one for each kind of geometry that a mixed layer has. */
export function shapefileSink(output: Output): Sink {
  const { path, typeName, crs, fields, warnings } = output;
  const fileName = exportedFileName(output);
  const kind = typeName && kindOf(typeName.type);
  const usual = kind ? shapeKind(kind, typeName.type) : 'table';
  const files = new Map<ShapeKind | 'table', { shapes?: ShpWriter; table: DbfWriter }>();
  const add = (name: ShapeKind | 'table', features: readonly ExportedFeature[]): void => {
    const file = files.get(name) ?? {
      shapes: name === 'table' ? undefined : new ShpWriter(`${path}.${name}`, name, typeName?.layout ?? 'XY'),
      table: new DbfWriter(`${path}.${name}.dbf`, fields, warnings),
    };
    files.set(name, file);
    file.shapes?.write(features.map(({ geometry }) => geometry));
    file.table.write(features.map(({ values }) => values));
  };
  return {
    write(features): void {
      const groups = new Map<ShapeKind | 'table', ExportedFeature[]>();
      for (const feature of features) {
        const straight = feature.geometry?.parts.length ? linear(feature.geometry, output, true) : null;
        for (const [name, geometry] of straight && !kind ? byKind(straight) : [[usual, straight] as const]) {
          groups.get(name)?.push({ ...feature, geometry }) ?? groups.set(name, [{ ...feature, geometry }]);
        }
      }
      for (const [name, own] of groups) add(name, own);
    },
    async finish(): Promise<void> {
      if (files.size === 0) add(usual, []);
      for (const { shapes, table } of files.values()) {
        shapes?.finish();
        await table.finish();
      }
      const zip = new yazl.ZipFile();
      for (const [name, { shapes }] of files) {
        const stem = files.size > 1 ? `${fileName}-${name}` : fileName;
        for (const extension of shapes ? ['shp', 'shx', 'dbf'] : ['dbf'])
          zip.addFile(`${path}.${name}.${extension}`, `${stem}.${extension}`, { compressionLevel: 3 });
        if (shapes && crs && /^(BOUND|GEOG|PROJ)CRS/.test(crs.wkt))
          warnings.add('crs_lost', `Other programs may not read ${crs.code} from a .prj file. Name it to them.`);
        if (shapes && crs) zip.addBuffer(Buffer.from(crs.wkt), `${stem}.prj`);
        zip.addBuffer(Buffer.from('UTF-8'), `${stem}.cpg`);
      }
      zip.end();
      await pipeline(zip.outputStream, createWriteStream(path));
    },
  };
}
