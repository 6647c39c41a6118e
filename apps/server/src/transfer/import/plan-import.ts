import { freeLayerName, freeSlug, matchFields, slugOf } from '@metes/api/import-names';
import type { NewLayer } from '@metes/api/layers';
import type { FieldChoice, ImportQuery, LayerChoice, TransferWarning } from '@metes/api/transfer';
import type { Position } from '@metes/geometry';
import type { CrsDefinition } from '@metes/model';
import {
  type Access,
  capabilityRefusal,
  conversionDoubt,
  conversionRefusal,
  createAreaCheck,
  createTransform,
  crossingOf,
  placesIn,
} from '@metes/model';
import { assertRole } from '../../access/roles.ts';
import { Problem, problem } from '../../base/problem.ts';
import type { Db } from '../../db/database.ts';
import type { PlannedCrs } from '../../store/crs/custom-crs.ts';
import { findCrs, requireCrs } from '../../store/crs-catalogue.ts';
import { readKnownPlace } from '../../store/layer-area.ts';
import { loadLayers, type StoredLayer } from '../../store/stored-layer.ts';
import { crsOfSurvey, newCrsWarnings } from '../infer/identify-crs.ts';
import type { Survey, SurveyedField } from '../infer/survey.ts';
import type { LoadPlan } from './batches.ts';

interface Planned {
  readonly id: string;
  readonly load: Omit<LoadPlan, 'batchSize'>;
  readonly warnings: TransferWarning[];
}

export type Creation = Planned & { readonly layer: NewLayer; readonly srid: number; readonly crs?: PlannedCrs };
export type Addition = Planned & { readonly target: StoredLayer };

/** Undefined takes all. */
export function wantedSources({ layers, source }: ImportQuery): string[] | undefined {
  return layers?.map((choice) => choice.source) ?? (source === undefined ? undefined : [source]);
}

/** Refuses a layer that the user cannot write to, which needs no look at the file. */
export function assertMayImport(
  access: Access,
  id: string | undefined,
  mode: LayerChoice['mode'],
  target: StoredLayer | undefined,
): void {
  if (target && mode === 'create') throw problem('already_exists.layer', { id: target.id });
  if (!target && mode === 'append') throw problem('not_found.layer', { layer: id ?? '' });
  if (!target) assertRole(access, 'admin');
  const refusal = target && capabilityRefusal(access, target, 'insert');
  if (refusal) throw new Problem(refusal);
}

function chosenFields({ fields, source }: Survey, choices: readonly FieldChoice[] = []): SurveyedField[] {
  const unknown = choices.find((choice) => !fields.some(({ name }) => name === choice.source));
  if (unknown) throw problem('unknown_column.field', { source, field: unknown.source });
  const chosen = fields.flatMap((field) => {
    const { name = field.name, type = field.type, skip } = choices.find((choice) => choice.source === field.name) ?? {};
    return skip ? [] : { ...field, name, type };
  });
  const twice = chosen.find(({ name }, at) => chosen.findIndex((other) => other.name === name) < at);
  if (twice) throw problem('invalid_field.twice', { field: twice.name });
  return chosen;
}

async function sourceCrs(db: Db, survey: Survey, given: string | undefined): Promise<PlannedCrs> {
  const [entry] = given ? await findCrs(db, [given]) : [];
  if (entry) return { entry };
  const found = await crsOfSurvey(db, survey);
  // A preview names the code that the file's own CRS is going to have.
  if (given && given.toUpperCase() !== found.entry?.code) throw problem('unknown_crs.database', { crs: given });
  if (found.entry) return found;
  throw problem('crs_required', { source: survey.source, cause: found.cause });
}

function conversionWarnings({ extent }: Survey, from: CrsDefinition, to: CrsDefinition): TransferWarning[] {
  const refusal = conversionRefusal(from, to);
  if (refusal) throw new Problem(refusal);
  const doubt = extent && conversionDoubt(from, to, placesIn(extent));
  return doubt ? [{ code: doubt.code, detail: doubt.reason }] : [];
}

function areaWarnings({ extent }: Survey, crs: CrsDefinition, known?: Position): TransferWarning[] {
  const doubt = extent && createAreaCheck(crs)(extent, known);
  return doubt ? [{ code: doubt.code, detail: doubt.reason }] : [];
}

async function planCreation(db: Db, survey: Survey, id: string, choice: LayerChoice): Promise<Creation> {
  const { source, geometryType, keyColumn } = survey;
  const fields = chosenFields(survey, choice.fields);
  const crs = geometryType === null ? undefined : await sourceCrs(db, survey, choice.crs);
  const isChosen = ({ field }: TransferWarning): boolean =>
    choice.fields?.some((each) => each.source === field && (each.type || each.skip)) ?? false;
  const warnings = survey.fieldWarnings.filter((warning) => !isChosen(warning));
  if (crs) warnings.push(...newCrsWarnings(crs), ...areaWarnings(survey, crs.entry));
  const layer = {
    id,
    name: choice.name ?? source,
    geometryType,
    crs: crs?.entry.code,
    fields: fields.map(({ name, type }) => ({ name, type })),
  };
  return {
    id,
    layer,
    srid: crs?.entry.srid ?? 0,
    crs,
    load: { source, geometryType, sourceType: geometryType, fields, keyColumn },
    warnings,
  };
}

async function planAddition(db: Db, survey: Survey, target: StoredLayer, choice: LayerChoice): Promise<Addition> {
  const given = chosenFields(survey, choice.fields);
  const matched = matchFields(
    given.map(({ name }) => name),
    target.fields,
    survey.format,
  );
  const fields = given.flatMap((field) => {
    const match = matched.get(field.name);
    return match ? { ...field, name: match.name, type: match.type } : [];
  });
  const hasShapes = survey.geometryType !== null && target.crs !== null;
  if (matched.size === 0 && !hasShapes)
    throw problem('nothing_matches', { source: survey.source, target: target.name });
  const reproject = hasShapes
    ? ([(await sourceCrs(db, survey, choice.crs)).entry, await requireCrs(db, target.crs)] as const)
    : undefined;
  const warnings: TransferWarning[] = given
    .filter((field) => !matched.has(field.name))
    .map(({ name }) => ({
      code: 'field_skipped',
      field: name,
      detail: `"${name}" is left out, as "${target.name}" has no such field to write to.`,
    }));
  // In the layer's own CRS, the commit judges each feature.
  if (reproject && reproject[0].code !== target.crs) {
    warnings.push(...conversionWarnings(survey, ...reproject));
    const known = await readKnownPlace(db, target);
    warnings.push(...areaWarnings(survey, reproject[0], known && createTransform(reproject[1], reproject[0])(known)));
  }
  return {
    id: target.id,
    target,
    load: {
      source: survey.source,
      geometryType: target.geometryType,
      sourceType: survey.geometryType,
      fields,
      reproject,
      crossing: crossingOf(target),
    },
    warnings,
  };
}

/** For those who would rather be asked than have doubtful coordinates stored. */
export function assertNoDoubt({ outsideCrs, inexact }: ImportQuery, warnings: readonly TransferWarning[]): void {
  const doubt = warnings.find(({ code }) => code === 'outside_crs');
  if (doubt && outsideCrs === 'refuse') throw problem('outside_crs.doubt', { cause: doubt.detail });
  const rough = warnings.find(({ code }) => code === 'inexact_conversion');
  if (rough && inexact === 'refuse') throw problem('inexact_conversion.doubt', { cause: rough.detail });
}

/** Decides where each layer of the file goes, and refuses what can be refused before any feature is written. */
export async function planImport(
  db: Db,
  access: Access,
  query: ImportQuery,
  surveys: readonly Survey[],
): Promise<(Creation | Addition)[]> {
  const stored = await loadLayers(db, access);
  const taken = new Set(stored.map(({ id }) => id));
  const names = stored.map(({ name }) => name);
  const isOne = surveys.length === 1;
  if (!isOne && !query.layers && query.layer && taken.has(query.layer)) {
    const sources = surveys.map(({ source }) => source).join(', ');
    throw problem('source_required', { sources, source: surveys[0].source });
  }
  const plans: (Creation | Addition)[] = [];
  for (const survey of surveys) {
    const { source } = survey;
    const choice = {
      source,
      layer: isOne ? query.layer : undefined,
      mode: query.mode,
      crs: query.crs,
      ...query.layers?.find((each) => each.source === source),
    };
    const target = stored.find(({ id }) => id === choice.layer);
    const slug = slugOf(source, 'layer');
    const id = choice.layer ?? freeSlug(query.layer ? `${query.layer}-${slug}` : slug, taken);
    assertMayImport(access, choice.layer, choice.mode, target);
    if (!target && taken.has(id)) throw problem('invalid_request.layer_twice', { id });
    taken.add(id);
    if (target) plans.push(await planAddition(db, survey, target, choice));
    else {
      const name = choice.name ?? freeLayerName(source, names);
      names.push(name);
      plans.push(await planCreation(db, survey, id, { ...choice, name }));
    }
  }
  assertNoDoubt(
    query,
    plans.flatMap(({ warnings }) => warnings),
  );
  return plans;
}
