import { EventEmitter } from 'node:events';
import { getHeapStatistics } from 'node:v8';
import pg from 'pg';

/** Rows take about their bytes in memory, and as much again while they are turned into a reply. No string may pass 512 MB. */
export const MAX_REPLY_BYTES = Math.min(400 * 1024 ** 2, Math.round(getHeapStatistics().heap_size_limit / 3));

/* A message of PostgreSQL's is one byte for its type, four for the length of the rest with those four, and the rest. */
const HEAD_BYTES = 5;
const DATA_ROW = 'D'.charCodeAt(0);
const READY_FOR_QUERY = 'Z'.charCodeAt(0);
const NOTIFICATION = 'A'.charCodeAt(0);

/** With the code of `program_limit_exceeded`, as if the database had refused. */
function errorMessage(limit: number): Buffer {
  const message = Buffer.from(`E....SERROR\0C54000\0Mthe rows that this reads take more than ${limit} bytes\0\0`);
  message.writeUInt32BE(message.length - 1, 1);
  return message;
}

/**
 * The last line behind the page limits: it passes the database's messages on, but a statement whose rows outgrow
 * `limit` fails instead of ending the process. Its rows are dropped as they arrive, and the connection stays usable.
 */
export class ReplyLimit {
  readonly #limit: number;
  /** The start of a message's head, where a chunk ended within it. */
  #carried: Buffer = Buffer.alloc(0);
  /** Of the present message. */
  #bytesLeft = 0;
  #isDropping = false;
  #rowBytes = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  *pass(received: Buffer): Generator<Buffer> {
    const chunk = this.#carried.length > 0 ? Buffer.concat([this.#carried, received]) : received;
    let from = 0;
    let at = 0;
    for (;;) {
      const taken = Math.min(this.#bytesLeft, chunk.length - at);
      this.#bytesLeft -= taken;
      at += taken;
      if (this.#isDropping) from = at;
      if (chunk.length - at < HEAD_BYTES) break;
      const type = chunk[at];
      this.#bytesLeft = 1 + chunk.readUInt32BE(at + 1);
      const wasOver = this.#rowBytes > this.#limit;
      if (type === DATA_ROW) this.#rowBytes += this.#bytesLeft;
      if (type === READY_FOR_QUERY) this.#rowBytes = 0;
      this.#isDropping = this.#rowBytes > this.#limit && type !== NOTIFICATION;
      if (this.#isDropping && at > from) yield chunk.subarray(from, at);
      if (wasOver && type === READY_FOR_QUERY) {
        if (at > from) yield chunk.subarray(from, at);
        from = at;
        yield errorMessage(this.#limit);
      }
    }
    this.#carried = Buffer.from(chunk.subarray(at));
    if (at > from) yield chunk.subarray(from, at);
  }
}

/** The step of pg's connection that hands its stream, after any TLS, to the parser. */
interface Parsing {
  attachListeners(stream: EventEmitter): void;
}

export function clientWithReplyLimit(limit: number): typeof pg.Client {
  return class extends pg.Client {
    constructor(config?: string | pg.ClientConfig) {
      super(config);
      const connection = this.connection as unknown as Parsing;
      const attach = connection.attachListeners.bind(connection);
      connection.attachListeners = (stream): void => {
        const filter = new ReplyLimit(limit);
        const filtered = new EventEmitter();
        attach(filtered);
        stream.on('end', () => filtered.emit('end'));
        stream.on('data', (chunk: Buffer) => {
          for (const part of filter.pass(chunk)) filtered.emit('data', part);
        });
      };
    }
  };
}
