import { randomUUID } from 'node:crypto';
import type { Teammate } from '../../apps/server/src/testing/teammate.ts';
import type { Conflict } from '../../packages/api/src/commits.ts';
import type { Project } from '../../packages/api/src/projects.ts';
import { SceneHost } from '../../packages/editor/src/driver/scene-host.ts';
import { type CommitPlace, createEditor, type Editor } from '../../packages/editor/src/index.ts';
import { Rebaser } from '../../packages/editor/src/rebase/rebaser.ts';
import type { Feature, FeatureId, Layer } from '../../packages/model/src/index.ts';

/** Asks a real server what a scene would know by itself. */
class ServerHost extends SceneHost {
  readonly #teammate: Teammate;
  readonly #path: string;
  override newId = (): string => randomUUID();

  constructor(editor: () => Editor, teammate: Teammate, path: string) {
    super(editor, new Map());
    this.#teammate = teammate;
    this.#path = path;
  }

  override head(): number {
    return this.#teammate.head;
  }

  override async readCommitPlaces(after: number, upTo: number): Promise<CommitPlace[]> {
    const query = `after=${after}&before=${upTo + 1}&details=true`;
    const { commits } = await this.#teammate.client.get(`${this.#path}/commits?${query}`);
    return commits.flatMap(({ commit, layers }: { commit: number; layers: object[] }) =>
      layers.map((place) => ({ ...place, commit })),
    );
  }

  override async readChildren(layer: string, id: FeatureId): Promise<{ id: FeatureId; commit: number }[]> {
    return (await this.#teammate.client.get(`${this.#path}/layers/${layer}/features/${id}/lineage`)).children;
  }
}

export type SaveOutcome = 'saved' | 'rebased' | 'nothing' | 'rule_broken' | 'conflict';

/** The editor without a page, on a real server, with topological editing and Avoid overlap. It works in one layer. */
export class Surveyor {
  readonly teammate: Teammate;
  readonly editor: Editor;
  readonly layer: Layer;
  readonly #rebaser: Rebaser;

  constructor(teammate: Teammate, { id, crs, crsDefinitions, layers }: Project) {
    this.teammate = teammate;
    [this.layer] = layers;
    this.editor = createEditor({
      id,
      role: 'editor',
      mapCrs: crs,
      crsDefinitions,
      layers,
      session: teammate.session,
      host: new ServerHost(() => this.editor, teammate, `/api/projects/${id}`),
      commands: [],
      snappingSettings: { topological: true, avoidOverlap: 'activeLayer' },
    });
    this.editor.project.setEditing([this.layer.id], true);
    this.#rebaser = new Rebaser(this.editor);
    teammate.onLoaded = () => this.#show();
    this.#show();
  }

  /** In an order that does not depend on chance. */
  features(): Feature[] {
    const corner = ({ geometry }: Feature): string => String(geometry?.parts[0].paths[0].points);
    return this.editor.features
      .of(this.layer.id)
      .all()
      .sort((a, b) => corner(a).localeCompare(corner(b)));
  }

  /** Takes the page's default wherever the ground has changed. Gives the commit that it has seen, and whether it had to. */
  async rebase(): Promise<{ head: number; hasRedone: boolean }> {
    for (let hasRedone = false; ; hasRedone = true) {
      await this.teammate.settle();
      const survey = await this.#rebaser.survey();
      if (survey.stale.length === 0) return { head: survey.head, hasRedone };
      this.#rebaser.redo(survey, survey.stale);
    }
  }

  /** Edits that a rule refuses are given up, and so are those that would overwrite something. */
  async save(): Promise<SaveOutcome> {
    const { teammate } = this;
    let outcome: SaveOutcome = 'saved';
    for (;;) {
      const { head, hasRedone } = await this.rebase();
      if (hasRedone && outcome === 'saved') outcome = 'rebased';
      const { status, body } = await teammate.save({ onConflict: 'reject', seenGround: head });
      await teammate.settle();
      if (status < 300) return body.commit || outcome === 'conflict' ? outcome : 'nothing';
      if (body.code === 'rule_broken') {
        teammate.session.discard(teammate.session.edits().map(({ id }) => id));
        await teammate.settle();
        return 'rule_broken';
      }
      if (status !== 409) throw new Error(`The save gave ${status}: ${JSON.stringify(body)}`);
      const conflicts: Conflict[] = body.conflicts ?? [];
      const isNews = body.code === 'ground_changed' || conflicts.some(({ commit = 0 }) => Number(commit) > head);
      if (isNews) continue;
      outcome = 'conflict';
      await teammate.takeTheirs(conflicts);
    }
  }

  #show(): void {
    const store = this.editor.features.of(this.layer.id);
    const stored = this.teammate.stored(this.layer.id);
    const gone = store.storedIds().filter((id) => !stored.some((feature) => feature.id === id));
    store.remove(gone, this.teammate.head);
    store.put(stored);
  }
}
