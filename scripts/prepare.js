// npm runs this after an install in a clone, before `npm pack`, and to build an install from a git URL.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const { env } = process;
const isInstall = ['install', 'ci'].includes(env.npm_command);
const hasCompiler = existsSync('node_modules/typescript');

// `npm ci --omit=dev` asks for no compiler, and so for no build.
if (isInstall && !hasCompiler && (env.npm_config_omit?.includes('dev') || env.NODE_ENV === 'production'))
  process.exit(0);

// npm has just installed the lock file. With its stamp, ensure-built.js does not do that again.
if (isInstall && hasCompiler) {
  const lock = 'package-lock.json';
  const stamp = createHash('sha256').update(lock).update(readFileSync(lock)).digest('hex');
  writeFileSync('node_modules/.mesopack-stamp', stamp);
}

// If it does have to install, flags meant for the outer npm must not reach that one.
for (const flag of ['dry_run', 'global', 'location', 'install_links']) delete env[`npm_config_${flag}`];
await import('./ensure-built.js');
