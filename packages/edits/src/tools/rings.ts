import { addRing, area, deleteHoles, deleteRing, fillRing, type Geometry } from '@metes/geometry';
import type { Feature } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import * as z from 'zod/mini';
import { changesTo, changesUnlessRefused, copyOf, proposeEach } from '../feature-changes.ts';
import type { Proposal, ProposedChange } from '../proposal.ts';
import { hasPolygon } from '../tolerance.ts';
import { flagArgument, geometryArgument, positionArgument, toleranceArgument, valuesArgument } from './arguments.ts';
import { drawnOnFeatures, pinnedTo } from './drawn.ts';
import { defineTool, type ToolInput } from './tool-record.ts';

type Change = (geometry: Geometry, feature: Feature) => readonly ProposedChange[] | Refusal;

const OUTSIDE = refuse('ring_outside.any_polygon');
const NO_HOLE = refuse('no_hole');

const drawnRing = { ring: geometryArgument, smallestOnly: flagArgument, boundaryTolerance: toleranceArgument };
const pickedHole = { point: positionArgument, smallestOnly: flagArgument };

function shellArea({ geometry }: Feature): number {
  return geometry ? area(deleteHoles(geometry)) : 0;
}

/** With `smallestOnly`, of polygons that lie on or in each other, only the smallest that takes the change gets it. */
function proposeRings(
  { features, args }: ToolInput<{ smallestOnly?: boolean }>,
  label: string,
  change: Change,
  whenNone: Refusal,
): Proposal | Refusal {
  if (!args.smallestOnly) return proposeEach(label, features, change);
  const polygons = features.filter(({ geometry }) => hasPolygon(geometry));
  let refusal = whenNone;
  for (const feature of polygons.sort((a, b) => shellArea(a) - shellArea(b))) {
    const proposal = proposeEach(label, [feature], change);
    if (!isRefusal(proposal)) return proposal;
    if (refusal === whenNone && proposal.code !== whenNone.code) refusal = proposal;
  }
  return refusal;
}

export const addRingTool = defineTool({
  id: 'addRing',
  forms: [z.object(drawnRing)],
  propose(input) {
    const ring = drawnOnFeatures(input, input.args.ring, 'ring');
    const pierce: Change = (geometry, feature) =>
      changesUnlessRefused(input.layer, feature, addRing(pinnedTo(input, geometry, ring), ring));
    return proposeRings(input, 'Add ring', pierce, OUTSIDE);
  },
});

export const fillRingTool = defineTool({
  id: 'fillRing',
  forms: [z.object({ ...drawnRing, values: valuesArgument }), z.object({ ...pickedHole, values: valuesArgument })],
  propose(input) {
    const { layer, args } = input;
    const where = 'ring' in args ? drawnOnFeatures({ ...input, args }, args.ring, 'ring') : args.point;
    const fill: Change = (geometry, feature) => {
      const pieces = fillRing(
        'ring' in args ? pinnedTo({ ...input, args }, geometry, where as Geometry) : geometry,
        where,
      );
      if (isRefusal(pieces)) return pieces;
      // A new ring takes ground from its parent, as a split does. A hole that was there takes none, so its filling is a copy.
      const changes = 'ring' in args ? changesTo(layer, feature, pieces) : [copyOf(layer, feature, pieces[1])];
      return changes.map((change) =>
        change.op === 'insert' && args.values ? { ...change, properties: args.values } : change,
      );
    };
    return proposeRings(input, 'Fill ring', fill, 'ring' in args ? OUTSIDE : NO_HOLE);
  },
});

export const deleteRingTool = defineTool({
  id: 'deleteRing',
  forms: [z.object(pickedHole)],
  propose(input) {
    const close: Change = (geometry, feature) =>
      changesUnlessRefused(input.layer, feature, deleteRing(geometry, input.args.point));
    return proposeRings(input, 'Delete ring', close, NO_HOLE);
  },
});
