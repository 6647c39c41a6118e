import { once } from 'node:events';
import type { ClientMessage, ServerMessage } from '@metes/api/live';
import { WebSocket } from 'ws';
import type { Client } from './client.ts';

type OfType<T> = Extract<ServerMessage, { type: T }>;

export function connect({ url, token }: Pick<Client, 'url' | 'token'>, path: string, headers: object = {}): WebSocket {
  return new WebSocket(`${url.replace('http', 'ws')}${path}/live`, {
    headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
  });
}

/** A project's socket that keeps what it hears until a test asks for it. */
export class TestSocket {
  readonly raw: WebSocket;
  /** Resolves with the close code. */
  readonly closed: Promise<number>;
  readonly heard: ServerMessage[] = [];

  constructor(user: Client, path: string) {
    this.raw = connect(user, path);
    this.raw.on('message', (text) => this.heard.push(JSON.parse(String(text)))).on('error', () => {});
    this.closed = new Promise((resolve) => this.raw.on('close', resolve));
  }

  static async open(user: Client, path: string): Promise<TestSocket> {
    const socket = new TestSocket(user, path);
    await socket.next('hello');
    return socket;
  }

  send(message: ClientMessage): void {
    this.raw.send(JSON.stringify(message));
  }

  /** Takes the first message of one of these types, waiting for it if need be. */
  async next<T extends ServerMessage['type']>(...types: T[]): Promise<OfType<T>> {
    for (;;) {
      const at = this.heard.findIndex(({ type }) => types.includes(type as T));
      if (at >= 0) return this.heard.splice(at, 1)[0] as OfType<T>;
      const code = await Promise.race([once(this.raw, 'message').then(() => null), this.closed]);
      if (code !== null) throw new Error(`The socket closed with ${code} before any "${types}".`);
    }
  }
}
