import { randomUUID } from 'node:crypto';
import { isIP } from 'node:net';
import type { FastifyBaseLogger } from 'fastify';
import { StartupError } from '../base/startup-error.ts';
import type { Relay, Relayed } from './relay.ts';

const LONGEST_RETRY_MS = 2000;

/** Starts also while Redis is down. Nothing is queued meanwhile, as PostgreSQL has everything that lasts. */
export async function openRedisRelay(url: string, log: FastifyBaseLogger): Promise<Relay> {
  if (!/^rediss?:\/\//.test(url) || !URL.canParse(url)) {
    throw new StartupError('The Redis address must look like redis://HOST:PORT or rediss://HOST:PORT.');
  }
  const { Redis } = await import('ioredis');
  const { protocol, hostname } = new URL(url);
  const isNamed = !isIP(hostname.replace(/^\[|\]$/g, ''));
  const options = {
    // Node sends no name by itself, and hosted services route by it.
    ...(protocol === 'rediss:' && isNamed && { tls: { servername: hostname } }),
    enableOfflineQueue: false,
    autoResubscribe: false,
    maxRetriesPerRequest: 0,
    commandTimeout: 5000,
    retryStrategy: (attempt: number) => Math.min(attempt * 100, LONGEST_RETRY_MS),
  };
  const publisher = new Redis(url, options);
  const subscriber = new Redis(url, options);
  // Channels are shared by all of a server's numbered databases, so the number goes into the name.
  const channelOf = (project: string): string => `metes:${publisher.options.db ?? 0}:${project}`;
  const sender = randomUUID();
  const listeners = new Map<string, (message: Relayed) => void>();
  const ignore = (): void => {};
  let isRefusalLogged = false;
  /** That Redis is down is logged where the connection fails. This is for one that is up, and says no. */
  const noteRefusal = ({ name, message }: Error): void => {
    if (name !== 'ReplyError' || isRefusalLogged) return;
    isRefusalLogged = true;
    log.warn(
      { cause: message },
      'Redis refuses the channels metes:*; edits reach other processes through PostgreSQL, more slowly',
    );
  };
  const send = (channel: string, message: Relayed): void =>
    void publisher.publish(channel, sender + JSON.stringify(message)).catch(noteRefusal);
  const listen = (channel: string): void => {
    subscriber.subscribe(channel).then(() => {
      send(channel, { type: 'hail' });
      listeners.get(channel)?.({ type: 'hail' });
    }, noteRefusal);
  };

  let warned = false;
  publisher.on('error', ({ message }) => {
    if (!warned)
      log.warn({ cause: message }, 'Redis is unreachable; edits reach other processes through PostgreSQL, more slowly');
    warned = true;
  });
  subscriber.on('error', ignore);
  for (const client of [publisher, subscriber]) {
    client.on('ready', () => {
      warned = false;
      for (const channel of listeners.keys()) listen(channel);
    });
  }
  subscriber.on('message', (channel, text) => {
    try {
      if (!text.startsWith(sender)) listeners.get(channel)?.(JSON.parse(text.slice(sender.length)));
    } catch (err) {
      log.warn({ err, channel }, 'a message from Redis was not understood');
    }
  });

  return {
    publish: (project, message) => send(channelOf(project), message),
    subscribe(project, listener) {
      const channel = channelOf(project);
      listeners.set(channel, listener);
      listen(channel);
      return () => {
        if (listeners.get(channel) === listener && listeners.delete(channel))
          subscriber.unsubscribe(channel).catch(ignore);
      };
    },
    close() {
      for (const client of [publisher, subscriber]) client.disconnect();
    },
  };
}
