import type { Editor } from '@metes/editor';
import { roundingReach } from '@metes/edits/coincidence';
import { growBox } from '@metes/geometry';
import { boundsOfFeatures, editingRefusal, type FeatureId, type FeatureRef, type Layer } from '@metes/model';
import type { Finding } from '@metes/rules/checks/finding';
import { type Fix, fixesFor } from '@metes/rules/checks/fixes';
import { type Changed, recheck } from '@metes/rules/checks/recheck';
import { scanLayer } from '@metes/rules/checks/scan-layer';
import { effect, signal, untracked } from '@preact/signals-core';
import { isGeographic } from '../layer-units.ts';
import { LIVE_CHECKS, rulesOf } from './check-options.ts';
import { ShapeWatch } from './shape-watch.ts';

/** A longer list helps nobody, and a scan stops there. */
export const MOST_FINDINGS = 5000;
/** An edit of more features is left to a check of the layer. */
const MOST_LIVE = 1000;
const LISTING_MS = 300;

/** How the last check of a layer ended. `outdated`: an edit was too large to be checked. */
type ScanState = 'running' | 'complete' | 'stopped' | 'outdated';

/** The faults that are known, from checking edited features and whole layers. */
export class Checker {
  readonly findings = signal<readonly Finding[]>([]);
  readonly scans = signal<ReadonlyMap<string, ScanState>>(new Map());
  readonly #editor: Editor;
  readonly #watch: ShapeWatch;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(editor: Editor) {
    this.#editor = editor;
    this.#watch = new ShapeWatch(editor);
  }

  /** Follows the edit session and others' commits, and returns a function that stops it. */
  start(): () => void {
    const { project, tasks, features } = this.#editor;
    const follow = (touched: readonly FeatureRef[]): void => tasks.run(() => this.#inTurn(() => this.#follow(touched)));
    const stopCommits = effect(() => {
      const stops = project.layers.value.map(({ id: layer }) =>
        features.of(layer).subscribe((ids) => {
          const outdated = this.#watch.noteCommits(layer, ids);
          if (outdated.length > 0) follow(outdated);
        }),
      );
      return () => {
        for (const stop of stops) stop();
      };
    });
    const stopSession = effect(() => {
      const session = project.session.value;
      untracked(() =>
        follow([
          ...this.findings.value.flatMap(({ layer, ids }) => ids.map((id) => ({ layer, id }))),
          ...session.drafts().filter(({ geometry }) => geometry),
        ]),
      );
      return session.subscribe(follow);
    });
    return () => {
      stopCommits();
      stopSession();
    };
  }

  async checkLayer(layer: Layer): Promise<void> {
    this.clear(layer.id);
    this.#setScan(layer.id, 'running');
    let complete: boolean | null = null;
    // The list is drawn again whenever it changes, so findings join it in batches.
    const waiting: Finding[] = [];
    let listedAt = 0;
    try {
      complete = await this.#editor.tasks.job(`Checking ${layer.name}`, async (job) => {
        await scanLayer(this.#editor.reader, rulesOf(this.#editor, layer), job.advance, (found) => {
          waiting.push(...found);
          if (waiting.length === 0 || Date.now() - listedAt < LISTING_MS) return;
          this.#replace([], waiting.splice(0));
          listedAt = Date.now();
          if (this.findings.peek().length >= MOST_FINDINGS) job.cancel();
        });
        return true;
      });
    } finally {
      this.#replace([], waiting);
      this.#setScan(layer.id, complete ? 'complete' : 'stopped');
    }
  }

  clear(layer: string): void {
    this.#list(this.findings.peek().filter((each) => each.layer !== layer));
    this.scans.value = new Map([...this.scans.peek()].filter(([id]) => id !== layer));
  }

  fixes(found: Finding, nameOf: (id: FeatureId) => string = (id) => `feature ${id}`): Fix[] {
    const layer = this.#editor.project.layer(found.layer);
    const isEdited = (id: FeatureId): boolean =>
      Boolean(this.#editor.features.session().fold.draftOf({ layer: found.layer, id })?.geometry);
    return layer ? fixesFor(rulesOf(this.#editor, layer), found, nameOf, isEdited) : [];
  }

  /** Starts editing the layer if need be. The fault is looked for again first, as a teammate may have mended it. */
  async fix(found: Finding, { box, propose }: Fix): Promise<void> {
    const { project, edits, host } = this.#editor;
    const layer = project.layer(found.layer);
    const refusal = layer && editingRefusal(project.access.value, layer);
    if (!layer || refusal) return host.notify(refusal?.reason ?? 'That layer is gone.', 'warning');
    await this.#editor.reader.load([
      { layer: layer.id, box: growBox(box, roundingReach(isGeographic(this.#editor, layer))) },
    ]);
    const features = found.ids.flatMap((id) => this.#editor.features.get({ layer: layer.id, id }) ?? []);
    await this.#inTurn(() => this.#recheck(layer, { ids: new Set(found.ids), box: boundsOfFeatures(features) ?? box }));
    if (!this.findings.peek().some(({ key }) => key === found.key))
      return host.notify('That has changed meanwhile, so nothing was done.', 'info');
    project.setEditing([layer.id], true);
    await edits.apply(() => propose(edits.surroundings()));
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const next = this.#queue.then(work, work);
    this.#queue = next;
    return next;
  }

  #setScan(layer: string, state: ScanState): void {
    this.scans.value = new Map(this.scans.peek()).set(layer, state);
  }

  #replace(stale: readonly Finding[], found: readonly Finding[]): void {
    const fresh = new Map(found.map((each) => [each.key, each]));
    const gone = new Set(stale.map(({ key }) => key));
    const kept = this.findings.peek().flatMap((each) => {
      const again = fresh.get(each.key);
      fresh.delete(each.key);
      return again ?? (gone.has(each.key) ? [] : each);
    });
    this.#list([...kept, ...fresh.values()]);
  }

  #list(findings: readonly Finding[]): void {
    this.#watch.list(findings);
    this.findings.value = findings;
  }

  async #recheck(layer: Layer, changed: Changed): Promise<void> {
    const { reader, tasks } = this.#editor;
    const { stale, found } = await recheck(reader, rulesOf(this.#editor, layer), changed, this.findings.peek(), () =>
      tasks.breathe(),
    );
    if (stale.length + found.length > 0) this.#replace(stale, found);
  }

  async #follow(touched: readonly FeatureRef[]): Promise<void> {
    const { project, settings } = this.#editor;
    const changes: [Layer, Changed][] = [];
    for (const ref of touched) {
      const layer = project.layer(ref.layer);
      const isWanted = settings.option(LIVE_CHECKS) || this.scans.peek().has(ref.layer);
      if (layer) for (const changed of this.#watch.takeChanges(layer, ref, isWanted)) changes.push([layer, changed]);
    }
    if (changes.length <= MOST_LIVE) for (const [layer, changed] of changes) await this.#recheck(layer, changed);
    else {
      for (const id of new Set(changes.map(([layer]) => layer.id))) {
        this.clear(id);
        this.#setScan(id, 'outdated');
      }
    }
  }
}
