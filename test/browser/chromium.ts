import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The first has no windows to draw, and so takes half the time. */
const commands = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
];
const applications = [
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

function candidates() {
  if (process.env.CHROMIUM) return [process.env.CHROMIUM];
  const folders = (process.env.PATH ?? '').split(delimiter);
  return [...commands.flatMap((name) => folders.map((at) => join(at, name))), ...applications];
}

/** The browser that the tests drive, if there is one. */
export const executablePath = candidates().find((file) => existsSync(file));

/** Vitest's global setup. The notice comes at the end, where it is seen. */
export function setup() {
  if (executablePath) return undefined;
  const advice =
    'Install one (on Debian: apt-get install chromium-headless-shell), or set CHROMIUM to the path of Chromium or Chrome.';
  if (process.env.REQUIRE_BROWSER) throw new Error(`No Chromium was found. ${advice}`);
  return () => console.warn(`The browser tests were SKIPPED: no Chromium was found.\n${advice}\n`);
}
