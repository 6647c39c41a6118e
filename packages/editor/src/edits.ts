import { type EditEntry, layersOf, type StoredLookup } from '@metes/buffer';
import { neighbourhoods } from '@metes/edits/neighbourhoods';
import type { Proposal } from '@metes/edits/proposal';
import { loadAll, type Need } from '@metes/edits/reader';
import { type SettledEdit, settleEdit } from '@metes/edits/settle-edit';
import { type ProjectFacts, type Surroundings, type Switches, surroundingsOf } from '@metes/edits/surroundings';
import { type Intent, prepareTool, runIntent } from '@metes/edits/tools/intent';
import type { ToolArguments, ToolName } from '@metes/edits/tools/registry';
import { describePassedOver } from '@metes/edits/unchanged';
import type { Change, Edit, Feature, Layer, Properties } from '@metes/model';
import { counted, featureKey } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { describeReach } from './announce.ts';
import { doubtfulPlace } from './doubtful-place.ts';
import type { Stores } from './editor.ts';
import { drawable } from './features/projection.ts';
import { layersLeftBehind, offerToInclude, repeaterOf } from './left-behind.ts';
import { type Overlay, shapeOverlay } from './overlay.ts';
import { memoOf } from './rebase/memo.ts';
import { layerSnapping } from './settings/snapping-settings.ts';

type OwnStores = Stores<'host' | 'project' | 'settings' | 'features' | 'reader'>;

/** What a gesture asks for: a tool's record to be run or, where it has none, these changes. Null asks for nothing. */
export type Wish = Intent | Proposal | Refusal | null;

/** By `featureKey`, the values that the author of an edit saw when they began. */
export type Sightings = ReadonlyMap<string, Properties>;

/** It is called again whenever more features have been loaded, so it must read them afresh. */
export type Propose = () => Wish;

/** What settling an edit has shown of its surroundings. */
interface Around {
  /** The layers that share what it moves, and are not in edit mode. */
  readonly leftBehind: readonly Layer[];
  readonly read: readonly Need[];
}

function isIntent(wish: Wish): wish is Intent {
  return wish !== null && 'tool' in wish;
}

/** The only way from a tool to the edit session. */
export class Edits {
  readonly #stores: OwnStores;

  constructor(stores: OwnStores) {
    this.#stores = stores;
  }

  switches(): Switches {
    const { project, settings } = this.#stores;
    const snapping = settings.snapping.value;
    const followed = project.visibleLayers.value.filter(({ id }) => snapping.topological && project.isEditing(id));
    const avoided = project.layers.value.filter(
      ({ id }) => snapping.avoidOverlap === 'perLayer' && layerSnapping(snapping, id).avoidOverlap,
    );
    return {
      topological: followed.map(({ id }) => id),
      avoidOverlap: snapping.avoidOverlap === 'activeLayer' ? 'own' : avoided.map(({ id }) => id),
    };
  }

  facts(): ProjectFacts {
    const { host, project } = this.#stores;
    const crsOf = (layer: Layer): string => layer.crs ?? project.mapCrs.value;
    return {
      access: project.access.value,
      layers: project.layers.value,
      transform: (from, to) => project.transform(crsOf(from), crsOf(to)),
      isGeographic: (layer) => project.crs(crsOf(layer)).geographic,
      newId: () => host.newId(),
    };
  }

  surroundings(switches = this.switches()): Surroundings {
    return surroundingsOf(this.facts(), this.#stores.reader, switches);
  }

  /** With the switches as they stand. */
  intent<Name extends ToolName>(
    tool: Name,
    layer: Layer,
    features: readonly Pick<Feature, 'id'>[],
    args: ToolArguments<Name>,
  ): Intent {
    return { tool, layer: layer.id, ids: features.map(({ id }) => id), args, switches: this.switches() };
  }

  /** Among the features that are loaded now. */
  proposal(wish: NonNullable<Wish>): Proposal | Refusal {
    return isIntent(wish) ? runIntent(wish, this.surroundings(wish.switches)) : wish;
  }

  /** Records one undo step and returns it. Null if it was refused, which the user has then been told. */
  async apply(propose: Propose, seen?: Sightings): Promise<SettledEdit | null> {
    return this.#told(await this.attempt(propose, seen));
  }

  /** Like `apply`, for a caller that shows the refusal itself. */
  attempt(propose: Propose, seen?: Sightings): Promise<SettledEdit | Refusal | null> {
    const sighted = (change: Change): Change => {
      const values = seen?.get(featureKey(change.layer, change.id));
      return values && change.op !== 'insert' ? { ...change, seen: values } : change;
    };
    return this.#settle(
      propose,
      (settled, proposal, { leftBehind, read }) => {
        const { project, features } = this.#stores;
        const edit = seen ? { ...settled, changes: settled.changes.map(sighted) } : settled;
        const again = leftBehind.length > 0 && repeaterOf(this.#stores, this, proposal);
        const storedOf: StoredLookup = ({ layer, id }) => features.of(layer).stored(id);
        const recorded = project.session.value.record(edit, storedOf, memoOf(proposal.intent, read));
        if (isRefusal(recorded)) return recorded;
        const passedOver = describePassedOver(settled.passedOver ?? [], !recorded);
        if (passedOver) this.#stores.host.notify(passedOver, 'warning');
        if (recorded) this.#announce(recorded, proposal);
        if (recorded && again) offerToInclude(this.#stores, leftBehind, recorded, again);
        return edit;
      },
      true,
    );
  }

  /** Says what it took back, which may be a value or lie out of view, since the next edit makes that final. */
  undo(): void {
    const { host, features } = this.#stores;
    const session = features.session();
    const entry = session.undo();
    if (isRefusal(entry)) return;
    const more = session.fold.redoStack(session.user).length - 1;
    const holds = (): boolean => features.session().fold.redoStack(session.user).at(-1)?.id === entry.id;
    const message = `Undid "${entry.label}"${more > 0 ? ` and ${counted(more, 'later edit')}` : ''}.`;
    host.offerUndo(message, { label: 'Redo', holds, run: () => holds() && this.redo() });
  }

  /** What a redo deletes or changes in bulk is announced again. */
  redo(): void {
    const entry = this.#stores.project.session.value.redo();
    if (!isRefusal(entry)) this.#announce(entry);
  }

  /** Records changes that are settled already, and starts editing their layers if need be. */
  record(edit: Edit): void {
    const { project, features, host } = this.#stores;
    const recorded = project.session.value.record(edit, ({ layer, id }) => features.of(layer).stored(id));
    if (isRefusal(recorded)) host.notify(recorded.reason, 'warning');
    else if (recorded) {
      project.setEditing(layersOf(recorded), true);
      this.#announce(recorded, edit);
    }
  }

  /** Like `apply`, but records nothing. */
  async rehearse(propose: Propose): Promise<SettledEdit | null> {
    return this.#told(await this.#settle(propose, (edit) => edit, false));
  }

  /** The geometries that it would give. */
  preview(wish: Wish): Overlay[] {
    const { project } = this.#stores;
    const proposal = wish && this.proposal(wish);
    return (proposal && !isRefusal(proposal) ? proposal.changes : []).flatMap((change) => {
      const layer = project.layer(change.layer);
      const geometry = change.op !== 'delete' && change.geometry;
      return layer && geometry
        ? shapeOverlay('preview', drawable(geometry, project.toMap(layer), layer.geography))
        : [];
    });
  }

  /** Where nothing has to be loaded, the edit is recorded before this returns. */
  async #settle(
    propose: Propose,
    take: (edit: SettledEdit, proposal: Proposal, around: Around) => SettledEdit | Refusal,
    asksFirst: boolean,
  ): Promise<SettledEdit | Refusal | null> {
    const { reader } = this.#stores;
    const wish = propose();
    const read = isIntent(wish) ? this.#needsOf(wish) : [];
    const loads = read.some((need) => 'box' in need);
    if (loads) await reader.load(read);
    const proposed = (given = propose()): Proposal | Refusal | null => given && this.proposal(given);
    const needsOf = (each: Proposal | Refusal | null): Need[] =>
      each && !isRefusal(each) ? neighbourhoods(each, this.surroundings()) : [];
    let proposal = loads ? proposed() : proposed(wish);
    let leftBehind: Layer[] = [];
    let neighbours = needsOf(proposal);
    if (neighbours.length > 0) {
      const askAgain = (): Need[] => {
        neighbours = needsOf(proposed());
        return neighbours;
      };
      await loadAll(reader, askAgain, neighbours);
      if (asksFirst) leftBehind = await layersLeftBehind(this.#stores, this, proposed());
      proposal = proposed();
    }
    if (!proposal || isRefusal(proposal)) return proposal;
    const edit = this.#closedLayer(proposal) ?? settleEdit(proposal, this.surroundings());
    if (isRefusal(edit)) return edit;
    const doubt = asksFirst && doubtfulPlace(this.#stores, edit);
    if (!doubt) return take(edit, proposal, { leftBehind, read: [...read, ...neighbours] });
    const question = { title: 'Is this the right place?', message: doubt.reason, action: 'Put it there' };
    return (await this.#stores.host.ask('confirm', question)) && this.#settle(propose, take, false);
  }

  #told(result: SettledEdit | Refusal | null): SettledEdit | null {
    if (!isRefusal(result)) return result;
    this.#stores.host.notify(result.reason, 'warning');
    return null;
  }

  /** Undo is on offer for as long as it would take back this very edit. */
  #announce(entry: EditEntry, proposal?: Proposal): void {
    const { host, features } = this.#stores;
    const reach = describeReach(entry, proposal);
    const holds = (): boolean => {
      const next = features.session().nextUndo();
      return !isRefusal(next) && next.id === entry.id;
    };
    if (reach) host.offerUndo(reach, { holds, run: () => holds() && features.session().undo() });
  }

  #needsOf(intent: Intent): Need[] {
    const prepared = prepareTool(intent, this.surroundings(intent.switches));
    return isRefusal(prepared) ? [] : prepared.needs();
  }

  #closedLayer({ changes }: Proposal): Refusal | null {
    const { project } = this.#stores;
    const closed = [...new Set(changes.map(({ layer }) => layer))].find((layer) => !project.isEditing(layer));
    return closed ? refuse('not_editing', { layer: project.layer(closed)?.name ?? closed }) : null;
  }
}
