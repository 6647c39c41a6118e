import type { Box } from '@metes/geometry';
import { type DatumShift, reverseSteps, type ShiftStep, sharedArea, WGS84_DATUM, WORLD } from '@metes/model';
import { readDatum } from './datums.ts';
import { areaOfUse, inBaseUnits, inDegrees, queryProj } from './proj-database.ts';

/* Reads the operations between datums from PROJ's database. Longitudes in their steps count from Greenwich. */

const TABLES = ['helmert_transformation', 'grid_transformation', 'other_transformation', 'concatenated_operation'];

const LONGITUDE_ROTATION = 9601;
const GEOGRAPHIC_OFFSETS = new Set([9618, 9619, 9660]);

interface OperationRow {
  readonly kind: string;
  readonly authority: string;
  readonly code: number | string;
  readonly name: string;
  readonly accuracy: number | null;
  readonly source: string;
  readonly target: string;
  readonly spatial: number;
  readonly deprecated: number;
}

/** `where` may use `o` for the operation, and `values` as ?1 and ?2. */
function selectOperations(where: string, ...values: string[]): OperationRow[] {
  return TABLES.flatMap((table) =>
    queryProj<OperationRow>(
      `select '${table}' as kind, o.auth_name as authority, o.code, o.name, o.accuracy, o.deprecated,
         s.datum_auth_name || ':' || s.datum_code as source, t.datum_auth_name || ':' || t.datum_code as target,
         s.type <> 'geographic 2D' or t.type <> 'geographic 2D' as spatial
       from ${table === 'helmert_transformation' ? `${table}_table` : table} o
       cross join geodetic_crs s on s.auth_name = source_crs_auth_name and s.code = source_crs_code
       cross join geodetic_crs t on t.auth_name = target_crs_auth_name and t.code = target_crs_code
       where ${where}`,
      ...values,
    ),
  );
}

function operationCoded(code: string): OperationRow | undefined {
  return selectOperations('o.auth_name = ?1 and o.code = ?2', ...code.split(':')).at(0);
}

function operationsAt(datum: string): OperationRow[] {
  const own = 'select code from geodetic_crs where datum_auth_name = ?1 and datum_code = ?2';
  const where = `o.auth_name in ('EPSG', 'PROJ', 'ESRI') and not o.deprecated
    and (source_crs_code in (${own}) or target_crs_code in (${own}))`;
  return selectOperations(where, ...datum.split(':')).filter(({ authority, source, target }) => {
    // As in PROJ, Esri has a say only about its own datums.
    const isForeign = authority === 'ESRI' && !`${source} ${target}`.includes('ESRI');
    return !isForeign && (source === datum) !== (target === datum);
  });
}

function detailsOf<Row = Record<string, number>>({ kind, authority, code }: OperationRow): Row {
  return queryProj<Row>(`select * from ${kind} where auth_name = ? and code = ?`, authority, code)[0];
}

/** One that changes with time is taken at its own epoch, as PROJ does for coordinates without a date. */
function helmertSteps(operation: OperationRow): ShiftStep[] {
  const row = detailsOf(operation);
  const method = String(row.method_name);
  // Turning the frame has the opposite sign to turning the position, which is what `+towgs84` does.
  const sign = /Coordinate Frame|\(CF /.test(method) ? -1 : 1;
  const values = [
    ...[row.tx, row.ty, row.tz].map((value) => inBaseUnits(value, row.translation_uom_code)),
    ...[row.rx, row.ry, row.rz].map((value) => (value ? sign * inDegrees(value, row.rotation_uom_code) * 3600 : 0)),
    row.scale_difference ? inBaseUnits(row.scale_difference, row.scale_difference_uom_code) * 1e6 : 0,
  ].map((value) => Number(value.toPrecision(13)));
  const from = readDatum(operation.source).ellipsoid;
  const to = readDatum(operation.target).ellipsoid;
  const isAlike = from[0] === to[0] && Math.abs(from[1] - to[1]) < 1e-10;
  if (isAlike && values.every((value) => value === 0)) return [];
  if (method.includes('full matrix')) return [{ kind: 'helmert', from, to, values, exact: true }];
  if (row.px === null) return [{ kind: 'helmert', from, to, values }];
  const pivot = [row.px, row.py, row.pz].map((value) => inBaseUnits(value, row.pivot_uom_code));
  return [{ kind: 'helmert', from, to, values, pivot }];
}

function gridSteps(operation: OperationRow): ShiftStep[] | undefined {
  const { grid_name: original, method_name: method } = detailsOf<Record<string, string>>(operation);
  if (!/^(NTv|NADCON)/.test(method)) return undefined;
  const [known] = queryProj<{ grid: string; alias: string | null; reversed: number }>(
    `select proj_grid_name as grid, old_proj_grid_name as alias, inverse_direction as reversed
     from grid_alternatives where original_grid_name = ?`,
    original,
  );
  if (!known) return method === 'NTv2' ? [{ kind: 'grid', grid: original }] : undefined;
  const alias = [known.alias, known.reversed ? null : original].find((name) => name && /\.gsb$/i.test(name));
  return [{ kind: 'grid', grid: known.grid, alias: alias ?? undefined, reversed: known.reversed === 1 }];
}

function otherSteps(operation: OperationRow): ShiftStep[] | undefined {
  const row = detailsOf(operation);
  const first = inDegrees(row.param1_value, row.param1_uom_code);
  const turned = readDatum(operation.target).meridian - readDatum(operation.source).meridian;
  if (row.method_code === LONGITUDE_ROTATION) {
    return Math.abs(first + turned) < 1e-8 ? [] : [{ kind: 'offset', by: [first + turned, 0] }];
  }
  if (!GEOGRAPHIC_OFFSETS.has(row.method_code)) return undefined;
  return [{ kind: 'offset', by: [inDegrees(row.param2_value, row.param2_uom_code) + turned, first] }];
}

/** The database does not say which parts run backwards. That follows from the datum that each starts at. */
function chainedSteps({ authority, code, source, target }: OperationRow): ShiftStep[] | undefined {
  const parts = queryProj<{ part: string }>(
    `select step_auth_name || ':' || step_code as part from concatenated_operation_step
     where operation_auth_name = ? and operation_code = ? order by step_number`,
    authority,
    code,
  );
  const steps: ShiftStep[] = [];
  let datum = source;
  for (const { part } of parts) {
    const operation = operationCoded(part);
    // What is not listed only changes the form of the coordinates.
    if (!operation) continue;
    const own = stepsOf(operation);
    if (!own || ![operation.source, operation.target].includes(datum)) return undefined;
    steps.push(...(operation.source === datum ? own : reverseSteps(own)));
    datum = operation.source === datum ? operation.target : operation.source;
  }
  return datum === target ? steps : undefined;
}

/** Undefined for a method that Metes does not have. */
function stepsOf(operation: OperationRow): ShiftStep[] | undefined {
  if (operation.kind === 'helmert_transformation') return helmertSteps(operation);
  if (operation.kind === 'grid_transformation') return gridSteps(operation);
  return operation.kind === 'other_transformation' ? otherSteps(operation) : chainedSteps(operation);
}

/** One that a grid has replaced still serves those who lack the grid. */
function isSuperseded({ kind, authority, code }: OperationRow): boolean {
  const replacements = queryProj<{ code: string }>(
    `select replacement_auth_name || ':' || replacement_code as code from supersession
     where superseded_table_name = ? and superseded_auth_name = ? and superseded_code = ? and same_source_target_crs`,
    kind,
    authority,
    code,
  );
  return replacements.some((each) => {
    const replacement = operationCoded(each.code);
    return replacement && !replacement.deprecated && stepsOf(replacement)?.every((step) => step.kind !== 'grid');
  });
}

function toShift(operation: OperationRow): DatumShift | [] {
  const { kind, authority, code, name, accuracy, source: from, target: to } = operation;
  const steps = stepsOf(operation);
  if (!steps) return [];
  const { area, words } = areaOfUse(kind, authority, code);
  const spatial = operation.spatial === 1 || undefined;
  const offshore = words.includes('- offshore') || undefined;
  return { name, from, to, accuracy, area, steps, spatial, offshore, superseded: isSuperseded(operation) || undefined };
}

const shiftsByDatum = new Map<string, DatumShift[]>();

function shiftsAt(datum: string, area: Box): DatumShift[] {
  const shifts = shiftsByDatum.get(datum) ?? operationsAt(datum).flatMap(toShift);
  shiftsByDatum.set(datum, shifts);
  return shifts.filter((shift) => sharedArea(shift.area, area));
}

/**
 * What a CRS must bring along so that it and any other CRS together know the ways between them. WGS 84 has a thousand
 * shifts and brings none. So a datum that reaches it only through a neighbour, or by a grid, brings the neighbours' too.
 */
export function shiftsOfDatum(datum: string, area: Box = WORLD): DatumShift[] {
  if (datum === WGS84_DATUM) return [];
  const own = shiftsAt(datum, area);
  const meetsWgs84 = ({ from, to }: DatumShift): boolean => from === WGS84_DATUM || to === WGS84_DATUM;
  if (own.some((shift) => meetsWgs84(shift) && !shift.superseded && shift.steps.every(({ kind }) => kind !== 'grid')))
    return own;
  const neighbours = new Set(own.map(({ from, to }) => (from === datum ? to : from)));
  neighbours.delete(WGS84_DATUM);
  return [...own, ...[...neighbours].flatMap((neighbour) => shiftsAt(neighbour, area).filter(meetsWgs84))];
}
