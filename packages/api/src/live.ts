import { z } from 'zod';
import type { TouchedLayer } from './commits.ts';
import { MAX_SHARED_SELECTION, MAX_SHARED_SKETCH_CHARACTERS } from './live-limits.ts';

/*
 * The messages of a project's socket, each one JSON text frame or, if it is long, several parts. A `session` is named by its owner's user name,
 * and an `update` is a Yjs update in base64.
 */

const name = z.string().max(255);
const position = z.tuple([z.number(), z.number()]);
const featureId = z.union([z.number(), name]);

/** Coordinates are in the project's CRS. A message holds only the parts that changed. */
const presenceSchema = z
  .object({
    cursor: position.nullable(),
    view: z.object({ center: position, resolution: z.number().positive() }),
    session: name,
    editing: z.array(name).max(1000),
    selection: z.array(z.object({ layer: name, id: featureId })).max(MAX_SHARED_SELECTION),
    sketch: z
      .array(z.string())
      .max(200)
      .refine((wkts) => wkts.join('').length <= MAX_SHARED_SKETCH_CHARACTERS, 'The sketch is too large to share'),
  })
  .partial();
export type Presence = z.infer<typeof presenceSchema>;

export const clientMessageSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('presence'), presence: presenceSchema }),
  z.object({ type: z.literal('ping') }),
  z.object({ type: z.literal('sync'), session: name, since: z.int().min(1).max(2_000_000_000).optional() }),
  z.object({ type: z.literal('update'), session: name, generation: z.int(), entry: name, update: z.string() }),
]);
export type ClientMessage = z.infer<typeof clientMessageSchema>;

/** One open browser tab. The server sets `id` and `user`. */
export interface Peer {
  readonly id: string;
  readonly user: string;
  readonly presence: Presence;
}

export interface CommitNotice {
  readonly type: 'commit';
  readonly commit: number;
  readonly author: string;
  /** Another program made it. */
  readonly outside?: true;
  readonly layers: readonly TouchedLayer[];
}

export type ServerMessage =
  | { type: 'hello'; peer: string; commit: number; sessions: string[]; peers: Peer[]; maxMessageBytes: number }
  /** What changed since the last one, gathered so that many moving cursors cost one message. */
  | { type: 'presence'; peers: Peer[]; left: string[] }
  | { type: 'pong' }
  /** Layers, members, rights or settings changed. */
  | { type: 'project' }
  /** The user's list of overwritten changes did. */
  | { type: 'notices' }
  | CommitNotice
  | { type: 'state'; session: string; generation: number; since?: number; update: string }
  | { type: 'update'; session: string; generation: number; update: string }
  | { type: 'ack'; session: string; entry: string }
  | { type: 'refused'; session: string; entry: string; code: string; detail: string }
  | { type: 'error'; code: string; detail: string };
