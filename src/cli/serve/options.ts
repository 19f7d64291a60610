import { Option } from 'commander';
import { DEFAULT_HTTP_SETTINGS as HTTP } from '../../http/settings.js';
import { DEEPEST_JSON } from '../../input/json.js';
import {
  DEFAULT_JOB_LIMITS,
  DEFAULT_QUEUE_LENGTHS,
  DEFAULT_TIMINGS,
  type JobLimits,
  ROLES,
} from '../../jobs/settings.js';
import { usableCores } from '../../tasks/pool/cores.js';
import {
  byteSize,
  commaList,
  duration,
  trueOrFalse,
  wholeNumber,
  withUnit,
} from '../common/value-parsers.js';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];

/** Its variable is named after its flag: `--max-upload` is MESOPACK_MAX_UPLOAD. */
function setting(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`MESOPACK_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

function count(flag: string, description: string, usual?: number, most?: number): Option {
  return setting(`${flag} <count>`, description).default(usual).argParser(wholeNumber(1, most));
}

function size(flag: string, description: string, usual: number): Option {
  return setting(`${flag} <size>`, description).default(usual, withUnit(usual, 'bytes')).argParser(byteSize);
}

function time(flag: string, description: string, usual: number, least: string, most: string): Option {
  return setting(`${flag} <time>`, description)
    .default(usual, withUnit(usual, 'time'))
    .argParser(duration(least, most));
}

function list(flags: string, description: string): Option {
  return setting(flags, `comma-separated ${description}`).default([], 'none').argParser(commaList);
}

/** By the name of the setting that each one fills. */
export function settingOptions(): Record<string, Option> {
  const { retentionMs, stallMs, graceMs } = DEFAULT_TIMINGS;
  return {
    host: new Option('--host <address>', 'where to listen').env('HOST').default('127.0.0.1'),
    port: new Option('--port <number>', 'where to listen')
      .env('PORT')
      .default(3000)
      .argParser(wholeNumber(0, 65535)),
    // Checked later, since commander would repeat a bad one with its password.
    redisUrl: new Option('--redis-url <url>', 'a Redis to queue on, in place of a private one').env(
      'REDIS_URL',
    ),
    data: setting('--data <folder>', 'the job store').default('.mesopack'),
    role: setting('--role <role>', 'what this process does').choices(ROLES).default('all'),
    threads: count('--threads', 'size of the thread pool', usableCores(), 1024),
    concurrency: count(
      '--concurrency',
      'large jobs that run at once, and as many small (default: threads + 2)',
    ),
    apiKeys: list('--api-keys <keys>', 'bearer keys, each of which sees only its own jobs'),
    allowKeyless: setting('--allow-keyless [true|false]', 'listen beyond loopback without keys')
      .preset('true')
      .argParser(trueOrFalse),
    allowedHosts: list('--allowed-hosts <names>', 'names by which a keyless service may be addressed'),
    assetHosts: list('--asset-hosts <hosts>', 'hosts from which recipes may fetch assets'),
    retentionMs: time('--retention', 'how long an ended job is kept; 0 for ever', retentionMs, '0', '36500d'),
    stallMs: time('--stall-time', 'how long a silent worker keeps its jobs', stallMs, '1s', '1h'),
    graceMs: time('--grace-time', 'how long work may go on after SIGTERM', graceMs, '0', '1d'),
    heartbeatMs: time('--heartbeat', "between an event stream's heartbeats", HTTP.heartbeatMs, '100ms', '1h'),
    logLevel: setting('--log-level <level>', 'how much to log').choices(LOG_LEVELS).default('info'),
    uploadBytes: size('--max-upload', 'body of a request', HTTP.uploadBytes),
    streams: count('--max-streams', 'open event streams', HTTP.streams),
    requestsPerMinute: count('--max-requests-per-minute', 'for each key or address', HTTP.requestsPerMinute),
  };
}

export function limitOptions(): Record<keyof JobLimits, Option> {
  const usual = DEFAULT_JOB_LIMITS;
  const { redis, embedded } = DEFAULT_QUEUE_LENGTHS;
  return {
    unzippedBytes: size('--max-unzipped', "contents of a request's zips", usual.unzippedBytes),
    fetchBytes: size('--max-fetch', "a recipe's remote assets", usual.fetchBytes),
    fetchMs: time('--max-fetch-time', 'to fetch them', usual.fetchMs, '1ms', '1d'),
    jsonDepth: count('--max-json-depth', 'levels of nesting', usual.jsonDepth, DEEPEST_JSON),
    members: count('--max-references', 'compartments and ingredients, multiplied out', usual.members),
    parts: count('--max-bodies', 'spheres, beads and other parts in a packing', usual.parts),
    triangles: count('--max-triangles', 'in a mesh', usual.triangles),
    fileAtoms: count('--max-file-atoms', 'in a structure file', usual.fileAtoms),
    assemblyAtoms: count('--max-assembly-atoms', 'in a biological assembly', usual.assemblyAtoms),
    exportAtoms: count('--max-export-atoms', 'in a gro or gromacs download', usual.exportAtoms),
    gunzippedBytes: size('--max-gunzipped', 'contents of a gzipped structure', usual.gunzippedBytes),
    segments: count('--max-fibre-segments', 'in a fibre', usual.segments),
    latticePoints: count('--max-lattice-points', 'that a pick mode ranks', usual.latticePoints),
    orderedPoints: count('--max-ordered-points', 'that ordered packing may try', usual.orderedPoints),
    tries: count('--max-tries', 'jitter_attempts times rejection_threshold', usual.tries),
    nameLength: count('--max-name-length', 'characters in a name', usual.nameLength),
    voxels: count('--max-voxels', 'in an image, over all its channels', usual.voxels),
    replicates: count('--max-replicates', 'in a job', usual.replicates, 100_000),
    memoryBytes: size('--max-memory', 'estimated for a packing', usual.memoryBytes),
    jobMs: time('--max-job-time', 'for a job or replicate to run', usual.jobMs, '1ms', '365d'),
    readMs: time('--max-read-time', 'to read a recipe or select reactions', usual.readMs, '1ms', '1d'),
    exportMs: time('--max-export-time', 'to write a download', usual.exportMs, '1ms', '1d'),
    waitMs: time('--max-wait-time', 'for a request to get memory or a thread', usual.waitMs, '1ms', '1d'),
    requestBytes: size(
      '--max-request-memory',
      'of all uploads, readings and exports at once',
      usual.requestBytes,
    ),
    cacheBytes: size('--max-download-cache', 'of the downloads that are kept on disk', usual.cacheBytes),
    queuePerKey: count(
      '--max-queue-per-key',
      "one key's part of the queue length (default: half, with several keys)",
    ),
    queueLength: count(
      '--max-queue-length',
      `waiting jobs and replicates, small and large apart (default: ${redis}; ${embedded} on the embedded queue)`,
    ),
  };
}
