import type { RefusalCode } from './codes.ts';
import { ACCESS } from './sentences/access.ts';
import { COMMITS } from './sentences/commits.ts';
import { COORDINATES } from './sentences/coordinates.ts';
import { EDITING } from './sentences/editing.ts';
import { FILES } from './sentences/files.ts';
import { GEOMETRY } from './sentences/geometry.ts';
import { LAYERS } from './sentences/layers.ts';
import { REQUESTS } from './sentences/requests.ts';
import { RULES } from './sentences/rules.ts';
import { SESSIONS } from './sentences/sessions.ts';

export const SENTENCES = {
  ...ACCESS,
  ...COMMITS,
  ...COORDINATES,
  ...EDITING,
  ...FILES,
  ...GEOMETRY,
  ...LAYERS,
  ...REQUESTS,
  ...RULES,
  ...SESSIONS,
} as const;

export type RefusalCase = keyof typeof SENTENCES;

type NamesIn<Sentence> = Sentence extends `${string}{${infer Name}}${infer Rest}` ? Name | NamesIn<Rest> : never;
type Names<Case extends RefusalCase> = NamesIn<(typeof SENTENCES)[Case]>;

/** A value for each `{name}` in the sentence of the case. */
export type CaseParameters<Case extends RefusalCase> = [Names<Case>] extends [never]
  ? []
  : [parameters: Readonly<Record<Names<Case>, string | number>>];

/** An expected "no". */
export interface Refusal {
  readonly refused: true;
  readonly code: RefusalCode;
  /** A sentence that names the cause, or tells the user what to do instead. */
  readonly reason: string;
}

/** For example `refuse('not_found.layer', { layer: 'roads' })`, whose code is `not_found`. */
export function refuse<Case extends RefusalCase>(name: Case, ...[parameters]: CaseParameters<Case>): Refusal {
  const values: Readonly<Record<string, string | number>> = parameters ?? {};
  const reason = SENTENCES[name].replace(/\{(\w+)\}/g, (_, parameter: string) => String(values[parameter]));
  return { refused: true, code: name.split('.')[0] as RefusalCode, reason };
}

export function isRefusal(value: unknown): value is Refusal {
  return typeof value === 'object' && value !== null && 'refused' in value && value.refused === true;
}

/** The same refusal, saying where it happened: "Row 7: …". */
export function refusalAt(place: string, refusal: Refusal): Refusal {
  return { ...refusal, reason: `${place}: ${refusal.reason}` };
}

/** The same refusal, with a further sentence. */
export function refusalWith(refusal: Refusal, remark: string): Refusal {
  return { ...refusal, reason: `${refusal.reason} ${remark}` };
}
