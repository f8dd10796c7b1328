import { existsSync } from 'node:fs';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance, FastifyRequest } from 'fastify';

const BUILT_APPS = fileURLToPath(new URL('dist/apps', import.meta.resolve('#package.json')));
const API_PATH = /^\/(v\d+|compat|docs|health|ready)(\/|$)/;
const ASSET_PATH = /^(?:\/admin)?(\/assets\/[\w-][\w.-]*)$/;
/** Vite puts eight characters of a file's hash in its name. */
const HASHED_NAME = /-[\w-]{8}\.\w+$/;

/** The file under the built apps that answers a request, if one should. */
function fileFor({ url, headers }: FastifyRequest): string | undefined {
  const [path = ''] = url.split('?', 1);
  const app = /^\/admin(\/|$)/.test(path) ? 'admin' : 'web';
  const asset = ASSET_PATH.exec(path)?.[1];
  if (asset) return app + asset;
  // Only a browser that is navigating gets the page for a path that the app's router may know.
  const isNavigation = headers.accept?.includes('text/html') && !API_PATH.test(path) && extname(path) === '';
  return isNavigation || /^\/(admin\/?)?$/.test(path) ? `${app}/index.html` : undefined;
}

/** Serves the customer app at `/` and the admin app at `/admin`. Where they are not built, their paths answer 404. */
export function serveWebApps(fastify: FastifyInstance, publicUrl: string): void {
  const { host, origin } = new URL(publicUrl);
  void fastify.register(async (scope) => {
    await scope.register(fastifyStatic, { root: BUILT_APPS, serve: false, preCompressed: true, cacheControl: false });
    scope.get('/*', (request, reply) => {
      const file = fileFor(request);
      if (!file || !existsSync(join(BUILT_APPS, file))) {
        reply.callNotFound();
        return;
      }
      // A sign-in comes back to the public address, where a browser has none of what it stored under `localhost`.
      if (request.host !== host && request.host.replace('localhost', '127.0.0.1') === host) {
        void reply.redirect(origin + request.url, 307);
        return;
      }
      const caching = HASHED_NAME.test(file) ? 'public, max-age=31536000, immutable' : 'no-cache';
      void reply.header('cache-control', caching).header('vary', 'accept-encoding').sendFile(file);
    });
  });
}
