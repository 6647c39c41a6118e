// The client's types stand alone, so that its declarations need no other package. This holds them to the server's.
import type { CommitDetail, CommitReply, WireEdit } from '../packages/api/src/commits.ts';
import type { WireFeature } from '../packages/api/src/features.ts';
import type { LayerInfo } from '../packages/api/src/layers.ts';
import type { Finding as WireFinding } from '../packages/api/src/rules.ts';
import type { Commit, CommitResult, Edit, Feature, Finding, Layer } from './types.ts';

type Fits<Given extends Wanted, Wanted> = Given;

export type Contract = [
  Fits<Exclude<Edit, { op: 'tool' }>, WireEdit>,
  Fits<WireEdit['op'], Edit['op']>,
  Fits<CommitReply, CommitResult>,
  Fits<CommitDetail, Commit>,
  Fits<WireFeature, Feature<unknown>>,
  Fits<WireFinding, Finding<unknown>>,
  Fits<LayerInfo, Layer>,
];
