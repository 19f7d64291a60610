import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pino } from 'pino';
import { buildApp } from '../src/http/app.js';
import { startJobs } from '../src/jobs/service.js';
import { recipeTypes } from './recipe-types.js';

const log = pino({ level: 'silent' });
const data = await mkdtemp(join(tmpdir(), 'mesopack-'));
const service = await startJobs({ data, role: 'api', threads: 1, assetHosts: [] }, log);
const app = await buildApp(service, log);
await app.ready();
await writeFile('openapi/openapi.json', `${JSON.stringify(app.swagger(), null, 2)}\n`);
await writeFile('src/library/recipe-schemas.ts', await recipeTypes());
await service.close();
await rm(data, { recursive: true });
