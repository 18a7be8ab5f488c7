import { chromium, type Browser, type BrowserContextOptions } from 'playwright-core';
import { expect, onTestFinished, test as anyTest } from 'vitest';
import type { Settings } from '../../src/config/settings.js';
import type { Client } from '../support/Client.js';
import type { Files } from '../support/folders.js';
import { serve } from '../support/serve.js';
import { executablePath } from './chromium.js';
import { Tab } from './Tab.js';

/** A test that needs a browser. */
export const test = anyTest.skipIf(!executablePath);

/** It serves all the files that a worker runs, and ends with that. */
let browser: Promise<Browser> | undefined;

/**
 * Serves a wiki, under a base path, and opens a fresh browser profile on it. The test fails if a
 * script throws, a policy is violated, or a request is refused and not listed in `refusals`.
 */
export async function visit(
  files: Files,
  settings: Partial<Settings> = {},
  options: BrowserContextOptions = {},
) {
  return browse(await serve(files, { basePath: '/docs/', ...settings }), options);
}

/** The same, for a wiki that is being served. The browser may also go to the addresses in `elsewhere`. */
export async function browse<Served extends { web: Client }>(
  served: Served,
  options: BrowserContextOptions = {},
) {
  browser ??= chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  const baseURL = served.web.address;
  const context = await (await browser).newContext({ baseURL, locale: 'en-GB', ...options });
  context.setDefaultTimeout(30_000);

  const errors: string[] = [];
  const elsewhere: string[] = [];
  const refusals: (number | string)[] = [];
  context.on('weberror', (error) => errors.push(String(error.error().stack)));
  context.on('console', (message) => {
    if (message.type() === 'error') errors.push(`${message.text()} ${message.location().url}`);
  });
  context.on('request', (request) => {
    if (![baseURL, ...elsewhere].some((start) => request.url().startsWith(start))) {
      errors.push(`Left the wiki: ${request.url()}`);
    }
  });
  onTestFinished(async () => {
    await context.close();
    const expected = new RegExp(`^Failed to load.*(?:status of |net::)(?:${refusals.join('|')}) `);
    expect(errors.filter((error) => !expected.test(error))).toEqual([]);
  });

  const open = async (route: string) => {
    const tab = new Tab(await context.newPage());
    await tab.page.goto(route);
    return tab;
  };
  /** Holds requests back until the function that it gives is called. */
  const hold = async (pattern: string) => {
    let release!: () => void;
    const released = new Promise<void>((resolve) => (release = resolve));
    await context.route(pattern, (route) => released.then(() => route.continue()));
    return release;
  };
  return { ...served, context, open, hold, refusals, elsewhere };
}

/** The same, for someone who has chosen to edit the source. */
export async function visitSource(...given: Parameters<typeof visit>) {
  const visited = await visit(...given);
  await visited.context.addInitScript(() => {
    if (window === top && location.host) localStorage.setItem('pwp-editor-mode', 'source');
  });
  return visited;
}
