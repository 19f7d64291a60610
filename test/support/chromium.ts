import { existsSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { describeIf } from './data.js';

/** The shell is the same engine without a browser's windows, and far lighter. */
const executablePath = ['/usr/bin/chromium-headless-shell', '/usr/bin/chromium'].find(existsSync);

const FLAGS = [
  '--enable-unsafe-swiftshader',
  // Only WebGL goes through the software GPU.
  '--disable-gpu-compositing',
  '--disable-gpu-rasterization',
];

export const describeWithChromium = (name, body) => describeIf(executablePath, 'Chromium', name, body);

export const launchChromium = () => chromium.launch({ executablePath, args: FLAGS });
