import type { EditProblem } from '@metes/api/commits';
import type { GeometryFormat } from '@metes/api/features';
import type { RuleException } from '@metes/api/rules';
import { type Access, type FeatureId, type FeatureRef, featureKey, hasRole, isError } from '@metes/model';
import { type Refusal, refusalWith } from '@metes/refusals';
import { featuresOf } from '@metes/rules/breach';
import type { CausedBreach } from '@metes/rules/judge';
import { sql } from 'kysely';
import { Problem, problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { toFinding } from '../rules/findings.ts';
import { judgeCommit, type Verdict } from '../rules/judge-commit.ts';
import { keepBreaches } from '../rules/kept-breaches.ts';
import { type LayerRule, rulesOf } from '../rules/rule-book.ts';
import type { Watch } from '../store/changed-ground.ts';
import { loadLayers, type StoredLayer } from '../store/stored-layer.ts';
import { stepNaming } from './conflicts.ts';
import { editProblem, MAX_LISTED } from './faults.ts';
import { inTheWayRules, warnOfObstacles } from './in-the-way.ts';
import { takesBackOf } from './replaced.ts';
import type { Batch } from './request.ts';
import { idOf, type Target } from './targets.ts';

/** Where a feature stands in the batches of a commit. */
interface Origin {
  readonly edit: number;
  /** As the caller knows it: a new feature has its draft id, or "". */
  readonly id: FeatureId;
  /** The first commit that its change takes back. */
  readonly takesBack?: number;
}

export interface RuleOutcome {
  readonly warnings: readonly EditProblem[];
  /** The outcome holds for as long as nothing changes there. */
  readonly area: Watch['area'];
  /** Where a revert or a restore meets features that are in its way. */
  readonly obstacles: Watch['area'];
  /** Writes what the history keeps of it. */
  keep(): Promise<void>;
}

/** Holds a commit against the rules of its project, once it is written. */
export class RuleTrial {
  readonly #tx: Tx;
  readonly #access: Access;
  readonly #exceptions: readonly RuleException[];
  readonly #origins = new Map<string, Origin>();
  readonly #rewritten = new Set<string>();
  #format: GeometryFormat = 'wkt';
  #editCount = 0;

  constructor(tx: Tx, access: Access, exceptions: readonly RuleException[] = []) {
    if (exceptions.length > 0 && !hasRole(access.role, 'admin')) throw problem('forbidden.exception');
    this.#tx = tx;
    this.#access = access;
    this.#exceptions = exceptions;
  }

  /** Edits are counted on from batch to batch. */
  note(batch: Batch, targets: readonly Target[], isRuled: boolean): void {
    for (const target of isRuled || targets.some(takesBackOf) ? targets : []) {
      const { layer, steps, isNew } = target;
      const takesBack = takesBackOf(target)?.from;
      const id = isNew ? steps[0].change.id : idOf(target);
      const edit = this.#editCount + stepNaming(target, null).edit;
      this.#origins.set(featureKey(layer.id, idOf(target)), { edit, id, takesBack });
      if (takesBack !== undefined) this.#rewritten.add(layer.id);
    }
    this.#editCount += batch.changes.length;
    this.#format = batch.geometry ?? 'wkt';
  }

  /** Whether it has anything to judge in a project without rules. */
  get isDue(): boolean {
    return this.#rewritten.size > 0 || this.#exceptions.length > 0;
  }

  /** Throws a `Problem` if the commit breaks a rule that it has no exception from. */
  async judge(commitId: string): Promise<RuleOutcome> {
    const tx = this.#tx;
    const layers = await loadLayers(tx, this.#access);
    const rules = rulesOf(layers);
    const unknown = this.#exceptions.find((exception) => !rules.some((each) => isExcepted(each, [exception])));
    if (unknown) throw problem('invalid_rule.unknown', unknown);
    const implied = inTheWayRules(layers.filter(({ id }) => this.#rewritten.has(id)));
    const verdict = await judgeCommit(tx, commitId, layers, [...rules, ...implied]);
    const isImplied = ({ rule }: Pick<LayerRule, 'rule'>): boolean => implied.some((each) => each.rule === rule);
    const breaches = verdict.breaches.filter((breach) => !isImplied(breach));
    const excepted = breaches.filter(({ layer, rule }) => isExcepted({ layer: { id: layer }, rule }, this.#exceptions));
    const stops = (each: Excusable): boolean => isError(each.rule) && !isExcepted(each, this.#exceptions);

    const problems = this.#problems({ ...verdict, breaches }, layers);
    const errors = problems.filter(stops).map((each) => each.problem);
    if (errors.length > 0) throw refusalFor(errors);
    const originOf = ({ layer, id }: FeatureRef): Origin | undefined => this.#origins.get(featureKey(layer, id));
    const obstacles = await warnOfObstacles(tx, layers, verdict.breaches.filter(isImplied), originOf, this.#format);
    return {
      warnings: [...problems.map((each) => each.problem), ...obstacles.warnings].slice(0, MAX_LISTED),
      area: verdict.area,
      obstacles: obstacles.area,
      keep: async () => {
        if (this.#exceptions.length === 0) return;
        await sql`update metes.commits set exceptions = ${JSON.stringify(this.#exceptions)} where id = ${commitId}`.execute(
          tx,
        );
        const findings = excepted.map((breach) => toFinding(breach, layers, 'wkt'));
        await keepBreaches(tx, commitId, layers, findings, false);
      },
    };
  }

  #problems(
    { breaches, unchecked }: Verdict,
    layers: readonly StoredLayer[],
  ): (Excusable & { problem: EditProblem })[] {
    return [
      ...breaches.map((breach) => ({
        layer: { id: breach.layer },
        rule: breach.rule,
        problem: this.#problemOf(breach, layers),
      })),
      ...unchecked.map(({ layer, rule, refusal }) => ({
        layer,
        rule,
        problem: { ...editProblem({ edit: 0, layer: layer.id }, refusal), rule: rule.id, ruleLayer: layer.id },
      })),
    ];
  }

  #problemOf(breach: CausedBreach, layers: readonly StoredLayer[]): EditProblem {
    const originOf = ({ layer, id }: FeatureRef): Origin | undefined => this.#origins.get(featureKey(layer, id));
    const knownAs = (feature: FeatureRef): FeatureId => originOf(feature)?.id ?? feature.id;
    const editOf = (feature: FeatureRef): number => originOf(feature)?.edit ?? -1;
    // Of two changed features, the later edit is the one that did not fit.
    const involved = breach.rule.type === 'noGaps' ? [] : featuresOf(breach);
    const cause = involved.reduce((last, each) => (editOf(each) > editOf(last) ? each : last), breach.cause);
    const other = featuresOf(breach).find(({ layer, id }) => layer !== cause.layer || id !== cause.id);
    const { detail, geometry, rule, ...finding } = toFinding(breach, layers, this.#format, knownAs, cause.layer);
    const fromCause = { ...breach, ids: [cause.id, other?.id ?? cause.id] };
    const isPair = involved.length === 2 && !breach.other;
    return {
      edit: Math.max(0, editOf(cause)),
      layer: cause.layer,
      id: knownAs(cause) === '' ? undefined : knownAs(cause),
      code: 'rule_broken',
      detail: isPair ? toFinding(fromCause, layers, 'wkt', knownAs).detail : detail,
      rule,
      ruleLayer: breach.layer,
      ...(other && knownAs(other) !== '' && { other: knownAs(other) }),
      geometry,
      finding,
    };
  }
}

interface Excusable {
  readonly layer: { readonly id: string };
  readonly rule: LayerRule['rule'];
}

function isExcepted({ layer, rule }: Excusable, exceptions: readonly RuleException[]): boolean {
  return exceptions.some((each) => each.layer === layer.id && each.rule === rule.id);
}

function refusalFor(errors: readonly EditProblem[]): Problem {
  const [{ code, detail: reason }, ...more] = errors;
  const first: Refusal = { refused: true, code, reason };
  const refusal = more.length > 0 ? refusalWith(first, `(${more.length} more in "errors".)`) : first;
  return new Problem(refusal, { errors: errors.slice(0, MAX_LISTED) });
}
