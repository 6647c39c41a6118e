// Lets npm install or pack a checkout, which has to be built by pnpm first. Under pnpm there is nothing to do.
import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

if (!process.env.npm_config_user_agent?.startsWith('pnpm')) {
  const { packageManager } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  // These tell the outer npm where and what to install, and would misdirect the inner one.
  const outer = /^npm_config_(global|global_prefix|prefix|local_prefix|location|omit|production|dry_run)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !outer.test(name)));
  for (const step of ['install --frozen-lockfile --prod=false --config.confirm-modules-purge=false', 'run build']) {
    // `npm pack` prints the name of its file on stdout, so everything else goes to stderr.
    execSync(`npx --yes ${packageManager} ${step}`, { env, stdio: ['ignore', 2, 2] });
  }
}
