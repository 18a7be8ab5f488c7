import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type axe from 'axe-core';
import type { Tab } from './Tab.js';

const axeScript = readFileSync(
  createRequire(import.meta.url).resolve('axe-core/axe.min.js'),
  'utf8',
);
const desktop = { width: 1280, height: 720 };
export const phone = { width: 360, height: 720 };

/** What axe finds serious in either theme, and whether the screen is too wide for a phone. */
export async function faultsOf({ page }: Tab) {
  await page.evaluate(axeScript);
  const check = (options: axe.RunOptions) =>
    page.evaluate(
      async (options) => {
        const { violations } = await (window as unknown as { axe: typeof axe }).axe.run(options);
        return violations
          .filter(({ impact }) => impact === 'serious' || impact === 'critical')
          .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
      },
      { ...options, preload: false, resultTypes: ['violations'] } satisfies axe.RunOptions,
    );

  const faults = await check({});
  // Only colours differ between the themes.
  await page.emulateMedia({ colorScheme: 'dark' });
  faults.push(...(await check({ runOnly: ['color-contrast', 'link-in-text-block'] })));
  await page.emulateMedia({ colorScheme: 'light' });
  await page.setViewportSize(phone);
  const width = await page.evaluate(() => document.documentElement.scrollWidth);
  await page.setViewportSize(desktop);
  return width > phone.width ? [...faults, `${width} pixels wide on a phone`] : faults;
}
