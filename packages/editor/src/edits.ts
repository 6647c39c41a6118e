import { neighbourhoods } from '@metes/edits/neighbourhoods';
import type { Proposal, Surroundings } from '@metes/edits/proposal';
import { settleEdit } from '@metes/edits/settle-edit';
import { type Box, growBox, unionOfBoxes } from '@metes/geometry';
import { type Edit, isRefusal, type Layer, type Refusal, refuse, transformBox } from '@metes/model';
import type { Editor } from './editor.ts';
import { drawable } from './features/projection.ts';
import { type Overlay, shapeOverlay } from './overlay.ts';
import { layerSnapping } from './settings/snapping-settings.ts';

type Stores = Pick<Editor, 'host' | 'project' | 'settings' | 'features'>;

/** It is called again once the neighbours are loaded, so it must read features afresh. Null changes nothing. */
export type Propose = () => Proposal | Refusal | null;

/** The only way from a tool to the edit session. */
export class Edits {
  readonly #stores: Stores;

  constructor(stores: Stores) {
    this.#stores = stores;
  }

  surroundings(): Surroundings {
    const { host, project, settings, features } = this.#stores;
    const snapping = settings.snapping.value;
    const crsOf = (layer: Layer): string => layer.crs ?? project.mapCrs.value;
    const avoided = (layer: Layer, other: Layer): boolean =>
      snapping.avoidOverlap === 'perLayer'
        ? layerSnapping(snapping, other.id).avoidOverlap
        : snapping.avoidOverlap === 'activeLayer' && other.id === layer.id;
    return {
      role: project.role.value,
      layer: (id) => project.layer(id),
      feature: (feature) => features.get(feature),
      featuresIn: (layer, box) => features.of(layer.id).inLayerBox(box),
      transform: (from, to) => project.transform(crsOf(from), crsOf(to)),
      isGeographic: (layer) => project.crs(crsOf(layer)).geographic,
      newId: () => host.newId(),
      avoidedLayers: (layer) => project.layers.value.filter((other) => other.crs !== null && avoided(layer, other)),
      topologicalLayers: project.visibleLayers.value.filter(({ id }) => snapping.topological && project.isEditing(id)),
    };
  }

  /** Records one undo step and returns it. Null if it was refused, which the user has then been told. */
  apply(propose: Propose): Promise<Edit | null> {
    return this.#settle(propose, (edit) => {
      const { project, features } = this.#stores;
      const recorded = project.session.value.record(edit, ({ layer, id }) => features.of(layer).stored(id));
      return isRefusal(recorded) ? recorded : edit;
    });
  }

  /** Like `apply`, but records nothing. */
  rehearse(propose: Propose): Promise<Edit | null> {
    return this.#settle(propose, (edit) => edit);
  }

  /** The geometries that a proposal would give. */
  preview(proposal: Proposal | Refusal | null): Overlay[] {
    const { project } = this.#stores;
    return (proposal && !isRefusal(proposal) ? proposal.changes : []).flatMap((change) => {
      const layer = project.layer(change.layer);
      const geometry = change.op !== 'delete' && change.geometry;
      return layer && geometry ? shapeOverlay('preview', drawable(geometry, project.toMap(layer))) : [];
    });
  }

  async #settle(propose: Propose, take: (edit: Edit) => Edit | Refusal): Promise<Edit | null> {
    let proposal = propose();
    const loads = proposal && !isRefusal(proposal) ? this.#loadNeighbours(proposal) : [];
    if (loads.length > 0) {
      await Promise.all(loads);
      proposal = propose();
    }
    if (!proposal) return null;
    const edit = isRefusal(proposal)
      ? proposal
      : (this.#closedLayer(proposal) ?? settleEdit(proposal, this.surroundings()));
    const result = isRefusal(edit) ? edit : take(edit);
    if (!isRefusal(result)) return result;
    this.#stores.host.notify(result.reason, 'warning');
    return null;
  }

  #closedLayer({ changes }: Proposal): Refusal | null {
    const { project } = this.#stores;
    const closed = [...new Set(changes.map(({ layer }) => layer))].find((layer) => !project.isEditing(layer));
    return closed ? refuse('not_editing', `"${project.layer(closed)?.name ?? closed}" is not being edited.`) : null;
  }

  #loadNeighbours(proposal: Proposal): Promise<void>[] {
    const { host, project } = this.#stores;
    const boxes = new Map<string, Box>();
    for (const { layer, box, layers } of neighbourhoods(proposal, this.surroundings())) {
      const mapBox = transformBox(box, project.toMap(layer));
      if (mapBox) for (const { id } of layers) boxes.set(id, unionOfBoxes(mapBox, boxes.get(id) ?? mapBox));
    }
    return [...boxes].map(([id, box]) => host.ensureLoaded([id], growBox(box, project.pixels(1))));
  }
}
