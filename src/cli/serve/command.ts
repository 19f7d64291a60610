import { BlockList, isIPv6 } from 'node:net';
import { Command, type Option } from 'commander';
import type { Settings } from '../../http/server.js';
import { limitOptions, settingOptions } from './options.js';

interface ServeSettings extends Settings {
  apiKeys: string[];
  allowKeyless?: boolean;
  logLevel: string;
}

export function serveCommand(): Command {
  const settings = settingOptions();
  const limits = limitOptions();
  const command = new Command('serve').description('Run the service');
  for (const option of Object.values({ ...settings, ...limits })) {
    // Compose files and shells set variables to nothing when they mean unset.
    if (option.envVar && process.env[option.envVar] === '') delete process.env[option.envVar];
    command.addOption(option);
  }
  const valuesOf = (options: Record<string, Option>): object =>
    Object.fromEntries(
      Object.entries(options).map(([name, option]) => [name, command.getOptionValue(option.attributeName())]),
    );
  return command.action(() => serve({ ...valuesOf(settings), limits: valuesOf(limits) } as ServeSettings));
}

async function serve(settings: ServeSettings): Promise<void> {
  checkSettings(settings);
  // Only now, so that help and a refused setting need not wait for them.
  const [{ pino }, { startServer }] = await Promise.all([import('pino'), import('../../http/server.js')]);
  const log = pino({ level: settings.logLevel });
  // Before the start, since jobs may be running by the time that ends.
  const stopped = new Promise((resolve) => {
    process.on('SIGINT', resolve).on('SIGTERM', resolve);
  });
  const server = await startServer(settings, log);
  log.info(`Stopping on ${await stopped}`);
  await server.close();
  // BullMQ may still be waiting for a Redis that is down.
  process.exit(0);
}

/** No message repeats a secret. */
function checkSettings({ role, redisUrl, host, apiKeys, allowKeyless }: ServeSettings): void {
  if (redisUrl !== undefined && !isRedisUrl(redisUrl)) {
    throw new Error(
      'REDIS_URL: Expected a URL such as redis://localhost:6379. Percent-encode any symbols in its password.',
    );
  }
  if (role !== 'all' && redisUrl === undefined)
    throw new Error(`The ${role} role needs REDIS_URL: a private queue would reach no other process.`);
  if (apiKeys.some((key) => /[^!-~]/.test(key)))
    throw new Error('MESOPACK_API_KEYS: A key is printable ASCII without spaces. Separate keys with commas.');
  if (role !== 'worker' && apiKeys.length === 0 && !allowKeyless && !isLoopback(host)) {
    throw new Error(
      `Listening on "${host}" lets other machines in. Set MESOPACK_API_KEYS, or MESOPACK_ALLOW_KEYLESS=true to do without.`,
    );
  }
}

function isRedisUrl(text: string): boolean {
  return /^rediss?:\/\/[^/]+(\/\d*)?(\?.*)?$/.test(text) && URL.canParse(text);
}

function isLoopback(host: string): boolean {
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  return host === 'localhost' || loopback.check(host, isIPv6(host) ? 'ipv6' : 'ipv4');
}
