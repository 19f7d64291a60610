import { existsSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { describeIf } from './data.js';

/** The shell is the same engine without a browser's windows, and far lighter. */
const executablePath = ['/usr/bin/chromium-headless-shell', '/usr/bin/chromium'].find(existsSync);

const FLAGS = [
  '--enable-unsafe-swiftshader',
  // Spares starting processes, and the messages between them. A browser can then have only one page.
  '--single-process',
  // A page lives for a second or two, which is too short for most of V8's optimising, or its helper threads, to pay.
  '--js-flags=--no-maglev --invocation-count-for-turbofan=30000 --single-threaded-gc',
  // Only WebGL goes through the software GPU.
  '--disable-gpu-compositing',
  '--disable-gpu-rasterization',
];

export const describeWithChromium = (name, body) => describeIf(executablePath, 'Chromium', name, body);

export const launchChromium = () => chromium.launch({ executablePath, args: FLAGS });
