import { neighbourhoods } from '@metes/edits/neighbourhoods';
import type { Proposal } from '@metes/edits/proposal';
import type { Need } from '@metes/edits/reader';
import { type SettledEdit, settleEdit } from '@metes/edits/settle-edit';
import { type ProjectFacts, type Surroundings, type Switches, surroundingsOf } from '@metes/edits/surroundings';
import { type Intent, prepareTool, runIntent } from '@metes/edits/tools/intent';
import type { ToolArguments, ToolName } from '@metes/edits/tools/registry';
import type { Feature, Layer } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import type { Stores } from './editor.ts';
import { drawable } from './features/projection.ts';
import { type Overlay, shapeOverlay } from './overlay.ts';
import { layerSnapping } from './settings/snapping-settings.ts';

type OwnStores = Stores<'host' | 'project' | 'settings' | 'features' | 'reader'>;

/** What a gesture asks for: a tool's record to be run or, where it has none, these changes. Null asks for nothing. */
export type Wish = Intent | Proposal | Refusal | null;

/** It is called again whenever more features have been loaded, so it must read them afresh. */
export type Propose = () => Wish;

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

  surroundings(switches = this.switches()): Surroundings {
    const { host, project, reader } = this.#stores;
    const crsOf = (layer: Layer): string => layer.crs ?? project.mapCrs.value;
    const facts: ProjectFacts = {
      access: project.access.value,
      layers: project.layers.value,
      transform: (from, to) => project.transform(crsOf(from), crsOf(to)),
      isGeographic: (layer) => project.crs(crsOf(layer)).geographic,
      newId: () => host.newId(),
    };
    return surroundingsOf(facts, reader, switches);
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
  apply(propose: Propose): Promise<SettledEdit | null> {
    return this.#settle(propose, (edit) => {
      const { project, features } = this.#stores;
      const recorded = project.session.value.record(edit, ({ layer, id }) => features.of(layer).stored(id));
      return isRefusal(recorded) ? recorded : edit;
    });
  }

  /** Like `apply`, but records nothing. */
  rehearse(propose: Propose): Promise<SettledEdit | null> {
    return this.#settle(propose, (edit) => edit);
  }

  /** The geometries that it would give. */
  preview(wish: Wish): Overlay[] {
    const { project } = this.#stores;
    const proposal = wish && this.proposal(wish);
    return (proposal && !isRefusal(proposal) ? proposal.changes : []).flatMap((change) => {
      const layer = project.layer(change.layer);
      const geometry = change.op !== 'delete' && change.geometry;
      return layer && geometry ? shapeOverlay('preview', drawable(geometry, project.toMap(layer))) : [];
    });
  }

  /** Where nothing has to be loaded, the edit is recorded before this returns. */
  async #settle(propose: Propose, take: (edit: SettledEdit) => SettledEdit | Refusal): Promise<SettledEdit | null> {
    const { host, reader } = this.#stores;
    let wish = propose();
    const read = isIntent(wish) ? this.#needsOf(wish) : [];
    if (read.some((need) => 'box' in need)) {
      await reader.load(read);
      wish = propose();
    }
    let proposal = wish && this.proposal(wish);
    const neighbours = proposal && !isRefusal(proposal) ? neighbourhoods(proposal, this.surroundings()) : [];
    if (neighbours.length > 0) {
      await reader.load(neighbours);
      wish = propose();
      proposal = wish && this.proposal(wish);
    }
    if (!proposal) return null;
    const edit = isRefusal(proposal)
      ? proposal
      : (this.#closedLayer(proposal) ?? settleEdit(proposal, this.surroundings()));
    const result = isRefusal(edit) ? edit : take(edit);
    if (!isRefusal(result)) return result;
    host.notify(result.reason, 'warning');
    return null;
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
