import type { CommitPlace, Editor } from '@metes/editor';
import { type FeatureRef, featureKey, groupBy, isError, type Layer, type Rule } from '@metes/model';
import { byRank } from '@metes/rules/breach';
import type { Fix } from '@metes/rules/fixes/fix';
import { effect, signal, untracked } from '@preact/signals-core';
import { loadFeaturesOf, Mending } from './apply-fixes.ts';
import { isGeneral, rulesToCheck } from './check-options.ts';
import { EditWatch } from './edit-watch.ts';
import type * as Engine from './engine.ts';
import { fixAll } from './fix-all.ts';
import { bindIn } from './live-ground.ts';
import {
  type Finding,
  findingsNear,
  isNearEdits,
  isSamePlace,
  judgeAround,
  lookAgain,
  MOST_LIVE,
  type Stir,
  stirOf,
  TooMuch,
} from './recheck.ts';

/** A longer list helps nobody, and a check of a layer stops there. */
export const MOST_FINDINGS = 5000;

/** How the last check of a layer ended. `outdated`: too much has changed since to follow. */
type ScanState = 'running' | 'complete' | 'stopped' | 'outdated';

export function stopsSave({ rule, cause }: Finding): boolean {
  return cause !== undefined && isError(rule);
}

/** What unsaved edits have done comes first. */
function byUrgency(a: Finding, b: Finding): number {
  return Number(b.cause !== undefined) - Number(a.cause !== undefined) || byRank(a, b);
}

/** That twins overlap goes without saying, unless it is an admin's rule that they break. */
function overlapsOfTwins(all: readonly Finding[]): Finding[] {
  const pairOf = ({ layer, ids }: Finding): string => JSON.stringify([layer, ids.map(String).sort()]);
  const twins = new Set(all.filter(({ rule }) => rule.type === 'noDuplicates').map(pairOf));
  return all.filter((each) => each.rule.type === 'noOverlap' && isGeneral(each.rule) && twins.has(pairOf(each)));
}

/** The breaches that are known: those that unsaved edits make, and those that checks of whole layers have found. */
export class Checker {
  readonly findings = signal<readonly Finding[]>([]);
  readonly scans = signal<ReadonlyMap<string, ScanState>>(new Map());
  /** By layer, why one of its rules could not be checked on the latest edits. */
  readonly unchecked = signal<ReadonlyMap<string, string>>(new Map());
  readonly #editor: Editor;
  readonly #watch: EditWatch;
  /** What was listed and is not now, by key. An undo may bring it back, and no edit is to blame then. */
  readonly #dormant = new Map<string, Finding>();
  #engine: typeof Engine | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(editor: Editor) {
    this.#editor = editor;
    this.#watch = new EditWatch(editor);
  }

  /** Follows the edit session, others' commits and the rules, and returns a function that stops it. */
  start(): () => void {
    const { project, tasks, host } = this.#editor;
    const follow = (stirs: () => Stir[] | Promise<Stir[]>): void =>
      tasks.run(() => this.#inTurn(async () => this.#recheck(await stirs())));
    const followEdits = (touched: readonly FeatureRef[]): void =>
      follow(() => touched.flatMap((each) => this.#watch.take(each)));
    let head = untracked(() => host.head());
    let rules = this.#rulesText();
    const stops = [
      // While there is a network, and before the first edit has to wait for it.
      effect(() => void (project.editingLayers.value.length > 0 && this.#load().catch(() => {}))),
      effect(() => {
        const from = head;
        head = host.head();
        const to = head;
        if (to > from && untracked(() => this.#hasStake())) follow(() => this.#commitStirs(from, to));
      }),
      effect(() => {
        const before = rules;
        rules = this.#rulesText();
        if (rules !== before) untracked(() => follow(() => this.#dropOutdatedRules()));
      }),
      effect(() => {
        const session = project.session.value;
        untracked(() => followEdits([...this.findings.value.flatMap(({ cause }) => cause ?? []), ...session.drafts()]));
        return session.subscribe(followEdits);
      }),
    ];
    return () => {
      for (const stop of stops) stop();
    };
  }

  /** The page goes through the unsaved edits, and the server through the saved features. */
  async checkLayer(layer: Layer): Promise<void> {
    const { host, tasks } = this.#editor;
    const rules = rulesToCheck(this.#editor, layer, 'scan');
    this.clear(layer.id);
    this.#setScan(layer.id, 'running');
    let isComplete: boolean | null = null;
    try {
      isComplete = await tasks.job(`Checking ${layer.name}`, async (job) => {
        await this.#inTurn(() => this.#recheck(this.#watch.all(), layer));
        const hasAllEdits = this.scans.peek().get(layer.id) === 'running';
        const { featureCount } = await host.measureLayer(layer.id);
        let cursor: string | undefined;
        let checked = 0;
        do {
          await job.advance(checked / featureCount || 0);
          const page = await host.checkLayer(layer.id, rules, cursor);
          await job.advance();
          await this.list(page.breaches);
          checked += page.checked;
          cursor = page.next;
        } while (cursor !== undefined && this.findings.peek().length < MOST_FINDINGS);
        return cursor === undefined && hasAllEdits;
      });
    } finally {
      this.#setScan(layer.id, isComplete ? 'complete' : 'stopped');
    }
  }

  /** Takes breaches that the server has found. With a `cause`, they are why it has refused a save. */
  async list(found: readonly Finding[]): Promise<void> {
    if (found.length === 0) return;
    await this.#load();
    await this.#inTurn(async () => {
      const keys = new Set(this.findings.peek().map(({ key }) => key));
      const isKnown = (each: Finding): boolean =>
        keys.has(each.key) ||
        (each.cause !== undefined && this.findings.peek().some((known) => isSamePlace(known, each)));
      this.#replace(
        [],
        found.filter((each) => !isKnown(each)),
      );
      const hasEdits = this.#editor.features.session().fold.drafts.size > 0;
      const outdated = hasEdits ? found.filter((each) => !each.cause && isNearEdits(this.#editor, each)) : [];
      await this.#recheck(outdated.map(stirOf));
    });
  }

  /** Forgets what checks of the layer have found. What unsaved edits break stays. */
  clear(layer: string): void {
    for (const each of this.#dormant.values()) if (each.layer === layer) this.#dormant.delete(each.key);
    this.findings.value = this.findings
      .peek()
      .filter((each) => each.layer !== layer || (each.cause && !isGeneral(each.rule)));
    this.scans.value = new Map([...this.scans.peek()].filter(([id]) => id !== layer));
  }

  fixes(found: Finding, nameOf = ({ id }: FeatureRef): string => `feature ${id}`, isUnattended = false): Fix[] {
    const { project, features } = this.#editor;
    const layer = project.layer(found.layer);
    if (!layer || !this.#engine) return [];
    return this.#engine.fixesFor({
      binding: bindIn(this.#editor, layer, found.rule),
      breach: found,
      geometryOf: (feature) => features.get(feature)?.geometry ?? null,
      isUnattended,
      nameOf,
      isEdited: (feature) => Boolean(features.session().fold.draftOf(feature)?.geometry),
    });
  }

  /** Takes the fix of this number. The breach is looked for again first, as a teammate may have mended it. */
  async fix(found: Finding, nth = 0, nameOf?: (feature: FeatureRef) => string): Promise<void> {
    const { host, reader, edits } = this.#editor;
    await loadFeaturesOf(this.#editor, [found]);
    await this.#inTurn(() => this.#recheck([stirOf(found)]));
    const present = this.findings.peek().find(({ key }) => key === found.key);
    const fix = present && this.fixes(present, nameOf)[nth];
    if (!fix) return host.notify('That has changed meanwhile, so nothing was done.', 'info');
    await reader.load(fix.needs);
    const { changes, refusals } = new Mending(this.#editor, [fix]);
    if (refusals.length > 0) host.notify(refusals[0].reason, 'warning');
    else edits.record({ label: fix.label, changes });
  }

  /** Takes the first fix of each, as one undo step. Those that need a closer look stay listed. */
  async fixAll(all: readonly Finding[]): Promise<void> {
    await fixAll(this.#editor, await this.#load(), all, (found) => this.fixes(found, undefined, true));
  }

  async #load(): Promise<typeof Engine> {
    this.#engine ??= await import('./engine.ts');
    return this.#engine;
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const next = this.#queue.then(work, work);
    this.#queue = next;
    return next;
  }

  #setScan(layer: string, state: ScanState): void {
    this.scans.value = new Map(this.scans.peek()).set(layer, state);
  }

  #hasStake(): boolean {
    return this.findings.peek().length > 0 || this.#editor.features.session().fold.drafts.size > 0;
  }

  #rulesText(): string {
    return JSON.stringify(this.#editor.project.layers.value.map(({ id, identity, rules }) => [id, identity, rules]));
  }

  #everywhere(): Stir[] {
    return this.#editor.project.layers.peek().map(({ id }) => ({ layer: id }));
  }

  async #commitStirs(from: number, to: number): Promise<Stir[]> {
    const places = await this.#editor.host.readCommitPlaces(from, to).catch(() => [{ commit: to }] as CommitPlace[]);
    return places.flatMap(({ layer, box }) => (layer === undefined ? this.#everywhere() : { layer, box }));
  }

  #dropOutdatedRules(): Stir[] {
    const { project } = this.#editor;
    const holds = ({ layer: id, rule }: Finding): boolean => {
      const layer = project.layer(id);
      const present = layer ? rulesToCheck(this.#editor, layer, 'scan') : [];
      return present.some((each) =>
        isGeneral(rule) ? each.id === rule.id : JSON.stringify(each) === JSON.stringify(rule),
      );
    };
    this.findings.value = this.findings.peek().filter(holds);
    this.#dormant.clear();
    this.scans.value = new Map();
    return this.#everywhere();
  }

  #replace(stale: readonly Finding[], found: readonly Finding[]): void {
    if (stale.length + found.length === 0) return;
    const all = new Map(this.findings.peek().map((each) => [each.key, each]));
    for (const { key } of stale) all.delete(key);
    for (const each of found) all.set(each.key, each);
    const repeats = overlapsOfTwins([...all.values()]);
    for (const { key } of repeats) all.delete(key);
    for (const each of [...stale, ...repeats]) if (!each.cause) this.#dormant.set(each.key, each);
    for (const key of all.keys()) this.#dormant.delete(key);
    this.findings.value = [...all.values()].sort(byUrgency);
  }

  /** `scanned` is held to all of its checks, and not only to those that follow each edit. */
  async #recheck(stirs: readonly Stir[], scanned?: Layer): Promise<void> {
    if (stirs.length === 0) return;
    for (const layer of this.#editor.project.layers.peek().filter(({ crs }) => crs !== null)) {
      const live = untracked(() => rulesToCheck(this.#editor, layer, layer.id === scanned?.id ? 'scan' : 'edit'));
      const known = groupBy(
        [...this.findings.peek(), ...this.#dormant.values()].filter((each) => each.layer === layer.id),
        ({ rule }) => rule.id,
      );
      const rules = new Map([...[...known.values()].map(([{ rule }]) => rule), ...live].map((rule) => [rule.id, rule]));
      const felt = [...rules.values()].filter((rule) =>
        stirs.some((each) => [layer.id, rule.layer].includes(each.layer)),
      );
      let problem: string | undefined;
      for (const rule of felt) {
        const reason = await this.#recheckRule(layer, rule, stirs, known.get(rule.id) ?? [], live.includes(rule));
        if (!isGeneral(rule)) problem ??= reason;
      }
      if (felt.length === 0 || problem === this.unchecked.peek().get(layer.id)) continue;
      const others = [...this.unchecked.peek()].filter(([id]) => id !== layer.id);
      this.unchecked.value = new Map(problem ? [...others, [layer.id, problem]] : others);
    }
  }

  /** Gives the reason if it could not be done. */
  async #recheckRule(
    layer: Layer,
    rule: Rule,
    stirs: readonly Stir[],
    known: readonly Finding[],
    isLive: boolean,
  ): Promise<string | undefined> {
    const editor = this.#editor;
    let near: readonly Finding[] = known;
    try {
      if (stirs.length > 3 * MOST_LIVE) throw new TooMuch();
      near = findingsNear(editor, layer, rule, stirs, known);
      if (near.length > MOST_LIVE) throw new TooMuch();
      const engine = await this.#load();
      const causes = near.flatMap(({ cause }) => cause ?? []);
      const made = isLive ? await judgeAround(editor, engine, [layer, rule], stirs, causes) : undefined;
      const isJudged = ({ cause }: Finding): boolean =>
        Boolean(cause && made?.judged.has(featureKey(cause.layer, cause.id)));
      const stale = [...new Set([...near, ...known.filter(isJudged)])];
      const left = stale.length > 0 ? await lookAgain(editor, engine, layer, stale) : [];
      const fresh = made?.found ?? [];
      this.#replace(stale, [...left.filter((each) => !fresh.some((other) => isSamePlace(each, other))), ...fresh]);
      return undefined;
    } catch (error) {
      // What was known of the place may no longer be so.
      this.#replace(near, []);
      if (near.length > 0 || error instanceof TooMuch) this.#setScan(layer.id, 'outdated');
      return error instanceof TooMuch ? 'That edit is too large to check as you work.' : (error as Error).message;
    }
  }
}
