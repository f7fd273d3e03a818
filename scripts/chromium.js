// The browser that the editor suites drive.
import fs from 'node:fs';
import path from 'node:path';
import { findOnPath, run, say } from './programs.js';
import { modules } from './project.js';
import { installWithApt } from './system-packages.js';

async function findChromium() {
  const { chromium } = await import('playwright-core');
  const installed = ['google-chrome', 'chromium', 'chromium-browser'].map(findOnPath);
  return [...installed, chromium.executablePath()].find((file) => file && fs.existsSync(file));
}

function downloadChromium() {
  say("Downloading Playwright's Chromium...");
  try {
    run(process.execPath, [path.join(modules, 'playwright-core/cli.js'), 'install', '--no-shell', 'chromium']);
  } catch (error) {
    say(error.message);
  }
}

/** Returns the browser's path. */
export async function ensureChromium() {
  const found = process.env.CHROMIUM || (await findChromium());
  if (found) return found;
  // Ubuntu's package only points to a snap, which does not run in a container.
  const debian = fs.existsSync('/etc/os-release') && /^ID=debian$/m.test(fs.readFileSync('/etc/os-release', 'utf8'));
  if (!(debian && installWithApt(['chromium', 'fonts-liberation']))) downloadChromium();
  const installed = await findChromium();
  if (installed) return installed;
  throw new Error('The editor suites need Chromium or Chrome. Install one, or set CHROMIUM to its path.');
}
