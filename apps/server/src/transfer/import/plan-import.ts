import { freeSlug, matchFields, slugOf } from '@metes/api/import-names';
import type { NewLayer } from '@metes/api/layers';
import type { FieldChoice, ImportQuery, LayerChoice, TransferWarning } from '@metes/api/transfer';
import { type Access, capabilityRefusal } from '@metes/model';
import { assertRole } from '../../access/roles.ts';
import { Problem, problem } from '../../base/problem.ts';
import type { Db } from '../../db/database.ts';
import { requireCrs } from '../../store/crs-catalogue.ts';
import { loadLayers, type StoredLayer } from '../../store/stored-layer.ts';
import { crsOfSurvey } from '../infer/identify-crs.ts';
import type { Survey, SurveyedField } from '../infer/survey.ts';
import type { LoadPlan } from './batches.ts';

interface Planned {
  readonly id: string;
  readonly load: Omit<LoadPlan, 'batchSize'>;
  readonly warnings: TransferWarning[];
}

export type Creation = Planned & { readonly layer: NewLayer; readonly srid: number };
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

async function sourceCrs(db: Db, survey: Survey, given: string | undefined): ReturnType<typeof requireCrs> {
  const found = given ? { code: given } : await crsOfSurvey(db, survey);
  if (found.code !== undefined) return requireCrs(db, found.code);
  throw problem('crs_required', { source: survey.source, cause: found.cause });
}

async function planCreation(db: Db, survey: Survey, id: string, choice: LayerChoice): Promise<Creation> {
  const { source, geometryType, keyColumn } = survey;
  const fields = chosenFields(survey, choice.fields);
  const crs = geometryType === null ? undefined : await sourceCrs(db, survey, choice.crs);
  const isChosen = ({ field }: TransferWarning): boolean =>
    choice.fields?.some((each) => each.source === field && (each.type || each.skip)) ?? false;
  const warnings = survey.fieldWarnings.filter((warning) => !isChosen(warning));
  if (crs?.geographic && !survey.fitsDegrees) {
    warnings.push({
      code: 'outside_crs',
      detail: `${crs.code} is in degrees, but some coordinates are no longitude and latitude. Check the CRS.`,
    });
  }
  const layer = {
    id,
    name: choice.name ?? source,
    geometryType,
    crs: crs?.code,
    fields: fields.map(({ name, type }) => ({ name, type })),
  };
  return {
    id,
    layer,
    srid: crs?.srid ?? 0,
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
    ? ([await sourceCrs(db, survey, choice.crs), await requireCrs(db, target.crs)] as const)
    : undefined;
  const warnings = given
    .filter((field) => !matched.has(field.name))
    .map(({ name }) => ({
      code: 'field_skipped',
      field: name,
      detail: `"${name}" is left out, as "${target.name}" has no such field to write to.`,
    }));
  return {
    id: target.id,
    target,
    load: {
      source: survey.source,
      geometryType: target.geometryType,
      sourceType: survey.geometryType,
      fields,
      reproject,
    },
    warnings,
  };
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
    plans.push(await (target ? planAddition(db, survey, target, choice) : planCreation(db, survey, id, choice)));
  }
  return plans;
}
