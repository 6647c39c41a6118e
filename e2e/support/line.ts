import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { Client } from '../../apps/server/src/testing/client.ts';

const PACKET_BYTES = 4096;

/** A stand-in for the network between a browser and a test's server. */
export class Line {
  /** In each direction of each connection. */
  bytesPerSecond = Number.POSITIVE_INFINITY;
  /** How many WebSockets have been opened over it. */
  socketCount = 0;
  #isCut = false;
  readonly #open = new Set<Socket>();
  readonly #dead = new WeakSet<Socket>();

  /** `user` as one who reaches their server over a new line, which ends with the test. */
  static async between(user: Client): Promise<[Client, Line]> {
    const line = new Line();
    const server = createServer((near) => line.#join(near, connect(Number(new URL(user.url).port), '127.0.0.1')));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => {
      server.close();
      for (const socket of line.#open) socket.destroy();
    });
    const { port } = server.address() as AddressInfo;
    return [new Client(`http://127.0.0.1:${port}`, user.username, user.token), line];
  }

  /** Nothing passes any more, and neither end is told. */
  cut(): void {
    this.#isCut = true;
    for (const socket of this.#open) this.#dead.add(socket);
  }

  /** New connections work. The old ones stay silent, as behind a router that has forgotten them. */
  mend(): void {
    this.#isCut = false;
  }

  #join(near: Socket, far: Socket): void {
    for (const socket of [near, far]) {
      this.#open.add(socket);
      if (this.#isCut) this.#dead.add(socket);
      socket.setNoDelay().on('error', () => {});
    }
    void this.#carry(near, far);
    void this.#carry(far, near);
  }

  async #carry(from: Socket, to: Socket): Promise<void> {
    try {
      for await (const chunk of from as AsyncIterable<Buffer>) {
        if (chunk.subarray(0, 12).toString() === 'HTTP/1.1 101') this.socketCount++;
        for (let at = 0; at < chunk.length && !this.#dead.has(from); at += PACKET_BYTES) {
          const packet = chunk.subarray(at, at + PACKET_BYTES);
          if (Number.isFinite(this.bytesPerSecond)) await sleep((1000 * packet.length) / this.bytesPerSecond);
          to.write(packet);
        }
      }
    } catch {
      // A reset ends it like a close.
    }
    if (!this.#dead.has(from)) to.end();
  }
}
