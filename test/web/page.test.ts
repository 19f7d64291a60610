// One file, so that all suites share a service and a browser. `-t tables` runs one of them.
import { describe } from 'vitest';
import { useService } from '../support/service.js';
import { detailTests } from './suites/detail.js';
import { editorTests } from './suites/editor.js';
import { gatewayTests } from './suites/gateway.js';
import { manualTests } from './suites/manual.js';
import { reactionsTests } from './suites/reactions.js';
import { servingTests } from './suites/serving.js';
import { tablesTests } from './suites/tables.js';
import { viewTests } from './suites/view.js';
import { describeInBrowser } from './support.js';

// Some jobs run until they are cancelled, on as many threads as there are.
const service = useService({ MESOPACK_THREADS: '1' });

const SUITES = {
  'the recipe editor': editorTests,
  'the tables': tablesTests,
  'the view of a packing': viewTests,
  'the detail of the view': detailTests,
  'the view of reactions': reactionsTests,
  'the manual': manualTests,
  'behind a gateway': gatewayTests,
};

describe('serving the page', () => servingTests(service));

describeInBrowser('the page', (visit) => {
  for (const [name, tests] of Object.entries(SUITES)) describe(name, () => tests(visit, service));
});
