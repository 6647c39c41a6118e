import { setImmediate } from 'node:timers/promises';
import { type CrsDefinition, type Field, fieldsIn, type Rule } from '@metes/model';
import { type Refusal, refuse } from '@metes/refusals';
import { type Binding, bind, type RuleProject } from '@metes/rules/binding';
import type { Breathe } from '@metes/rules/check';
import { PresentGround } from '@metes/rules/ground';
import { Unchecked } from '@metes/rules/unchecked';
import { Problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { findCrsOfTable, toDefinition } from '../store/crs-catalogue.ts';
import { layerSystems } from '../store/layer-systems.ts';
import { SqlReader } from '../store/sql-reader.ts';
import type { StoredLayer } from '../store/stored-layer.ts';

const SLICE_MS = 15;

/** A rule, and the layer that has it. */
export interface LayerRule {
  readonly layer: StoredLayer;
  readonly rule: Rule;
}

/** Lets other requests have a turn, if they have not for a while. */
export function breathing(signal?: AbortSignal): Breathe {
  let since = performance.now();
  return async () => {
    signal?.throwIfAborted();
    if (performance.now() - since < SLICE_MS) return;
    await setImmediate();
    since = performance.now();
  };
}

/** Some rules of a project, ready to be held against its saved features. */
export class RuleBook {
  readonly rules: readonly LayerRule[];
  /** Those that the rules look at. */
  readonly layers: readonly StoredLayer[];
  readonly #tx: Tx;
  readonly #project: RuleProject;

  private constructor(tx: Tx, rules: readonly LayerRule[], layers: readonly StoredLayer[], project: RuleProject) {
    this.#tx = tx;
    this.rules = rules;
    this.layers = layers;
    this.#project = project;
  }

  static async open(tx: Tx, all: readonly StoredLayer[], rules: readonly LayerRule[]): Promise<RuleBook> {
    const layers = all.filter(({ id }) => rules.some(({ layer, rule }) => layer.id === id || rule.layer === id));
    const definitions: CrsDefinition[] = [];
    for (const { crs, mapping } of layers) {
      const isNeeded = crs && !definitions.some(({ code }) => code === crs);
      const found = isNeeded && (await findCrsOfTable(tx, crs, mapping.geometry?.srid ?? 0));
      if (found) definitions.push(toDefinition(found));
    }
    return new RuleBook(tx, rules, layers, { layers, ...layerSystems(definitions) });
  }

  /** The fields that filters name. Rules read no others. */
  fieldsOf = (layer: StoredLayer): Field[] => {
    const filters = this.rules.flatMap((each) => (each.layer.id === layer.id && each.rule.filter) || []);
    const isSearched = JSON.stringify(filters).includes('"search":');
    const named = new Set(filters.flatMap(fieldsIn));
    return layer.fields.filter(({ name }) => isSearched || named.has(name));
  };

  /** It holds on to what it reads, so take another for each part of a large job. */
  newGround(): { reader: SqlReader; ground: PresentGround } {
    const reader = new SqlReader(this.#tx, this.layers, { fieldsOf: this.fieldsOf });
    return { reader, ground: new PresentGround(reader) };
  }

  /** What `work` gives, or why the rule could not be checked. */
  async attempt<T>({ layer, rule }: LayerRule, work: (binding: Binding) => Promise<T>): Promise<T | Refusal> {
    try {
      const binding = bind(rule, layer, this.#project);
      const gone = this.layers.find(({ id, mapping }) => mapping.missing && [layer.id, rule.layer].includes(id));
      if (gone) throw new Unchecked(gone.readOnlyReason);
      return await work(binding);
    } catch (error) {
      const isExpected = error instanceof Unchecked || (error instanceof Problem && error.refusal.code !== 'cancelled');
      if (!isExpected) throw error;
      return refuse('rule_unchecked', { rule: rule.id, layer: layer.name, cause: error.message });
    }
  }
}

export function rulesOf(layers: readonly StoredLayer[]): LayerRule[] {
  return layers.flatMap((layer) => (layer.rules ?? []).map((rule) => ({ layer, rule })));
}
