import { onTestFinished } from 'vitest';
import type { Client } from '../../apps/server/src/testing/client.ts';
import { TestSocket } from '../../apps/server/src/testing/socket.ts';
import { type Entry, SessionDocument } from '../../packages/buffer/src/index.ts';

/** What the server holds of one edit session, asked past the page. */
export class Witness {
  /** Of all generations, by id. */
  readonly entries = new Map<string, Entry>();
  readonly #admin: Client;
  readonly #path: string;
  readonly #session: string;
  readonly #socket: TestSocket;
  #document = new SessionDocument();
  #states = 0;

  constructor(admin: Client, path: string, session: string, socket: TestSocket) {
    this.#admin = admin;
    this.#path = path;
    this.#session = session;
    this.#socket = socket;
    socket.raw.on('message', (text) => {
      const message = JSON.parse(String(text));
      if (message.session !== session || !message.update) return;
      if (message.type === 'state') {
        this.#document = new SessionDocument();
        this.#states++;
      }
      this.#document.apply(Buffer.from(message.update, 'base64'));
      for (const entry of this.#document.entries()) this.entries.set(entry.id, entry);
    });
  }

  static async open(admin: Client, path: string, session: string): Promise<Witness> {
    const socket = await TestSocket.open(admin, path);
    onTestFinished(() => socket.raw.terminate());
    const witness = new Witness(admin, path, session, socket);
    await witness.catchUp();
    return witness;
  }

  /** Afterwards `entries` has all that the server had when this was called. */
  async catchUp(): Promise<void> {
    const before = this.#states;
    this.#socket.send({ type: 'sync', session: this.#session });
    while (this.#states === before) await this.#socket.next('state');
  }

  /** By the server's own fold. */
  async counts(): Promise<{ unsaved: number; setAside: number }> {
    const { sessions } = await this.#admin.get(`${this.#path}/sessions`);
    const { edits = 0, setAside = 0 } = sessions.find(({ owner }: { owner: string }) => owner === this.#session) ?? {};
    return { unsaved: edits, setAside };
  }
}
