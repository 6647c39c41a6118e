import type { Peer } from '@metes/api/live';

/** What the rooms of one project in different processes tell each other. Any of it may be lost. */
export type Relayed =
  /** An update is in the database. A large one is left to be read from there. */
  | { type: 'stored'; session: string; generation: number; position: number; update?: string }
  /** `whole` lists all of the sender's peers, with all of their presence. */
  | { type: 'presence'; room: string; peers: Peer[]; left: string[]; whole: boolean }
  /** Asks the other rooms for their peers. */
  | { type: 'hail' };

export interface Relay {
  publish(project: string, message: Relayed): void;
  /** The listener hears other processes only, and a hail whenever the relay is back. Returns a function that ends it. */
  subscribe(project: string, listener: (message: Relayed) => void): () => void;
  close(): void;
}

export const NO_RELAY: Relay = { publish() {}, subscribe: () => () => {}, close() {} };
