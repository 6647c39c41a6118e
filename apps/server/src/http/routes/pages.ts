import { existsSync } from 'node:fs';
import { join, sep } from 'node:path';
import serveFiles from '@fastify/static';
import { webFolder } from '../../base/paths.ts';
import { problem } from '../../base/problem.ts';
import type { App } from '../app/app.ts';

/** Addresses where a miss is an error. The web app routes every other one itself. */
const NO_PAGE = /^\/(api|ogc|assets)(\/|\?|$)|^\/[^/?]*\.\w+(\?|$)/;

/** Assets have a hash of their content in their name. */
function cachePolicy(path: string): string {
  return path.startsWith(join(webFolder, 'assets') + sep) ? 'max-age=31536000, immutable' : 'no-cache';
}

export async function registerPages(app: App): Promise<void> {
  const hasPages = existsSync(join(webFolder, 'index.html'));
  await app.register(async (pages) => {
    pages.addHook('onRoute', (route) => {
      route.config = { ...route.config, public: true };
    });
    if (hasPages) {
      await pages.register(serveFiles, {
        root: webFolder,
        cacheControl: false,
        setHeaders: (reply, path) => void reply.header('cache-control', cachePolicy(path)),
      });
    }
    pages.setNotFoundHandler(({ method, url }, reply) => {
      if (hasPages && (method === 'GET' || method === 'HEAD') && !NO_PAGE.test(url))
        return reply.sendFile('index.html');
      throw problem('not_found.route', { method, path: url.split('?')[0] });
    });
  });
}
