import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import nunjucks from 'nunjucks';
import type { Settings } from '../config/settings.js';
import { introspect, logMsg } from '../debug.js';
import { safeInlineHtml } from '../markup/index.js';
import { Refusal } from '../Refusal.js';
import { messageOf } from '../support/failures.js';
import { builtFile, templatesFolder } from '../support/own-files.js';
import { Assets } from './Assets.js';
import { filters } from './filters.js';
import { InliningLoader } from './InliningLoader.js';
import { forgetting, keeping } from './once.js';

/** The nunjucks templates. Whatever they print is escaped, unless it is marked `safe`. */
export class Templates {
  readonly assets: Assets;
  readonly #environment: nunjucks.Environment;

  /** A file in the `templates` folder of the settings takes the place of the built-in one. */
  constructor(settings: Settings) {
    const own = settings.templates;
    if (own !== undefined && !statSync(own, { throwIfNoEntry: false })?.isDirectory()) {
      throw new Refusal('bad_settings', `The setting templates names ${own}, which is no folder.`);
    }
    const folders = own === undefined ? [templatesFolder] : [own, templatesFolder];
    const options = { autoescape: true, trimBlocks: true, lstripBlocks: true };
    this.assets = new Assets(
      [...folders.map((folder) => join(folder, 'static')), builtFile('static')],
      settings,
    );
    this.#environment = new nunjucks.Environment(new InliningLoader(folders), options);
    this.#environment.addGlobal('logMsg', logMsg).addGlobal('introspect', introspect);
    this.#environment.addGlobal(
      'footerHtml',
      settings.footerHtml && safeInlineHtml(settings.footerHtml),
    );
    // A part that has been replaced may show anything, such as the reader's name.
    this.#environment.addGlobal('once', own === undefined ? keeping() : forgetting);
    for (const [name, filter] of Object.entries(filters)) this.#environment.addFilter(name, filter);
    if (own !== undefined) this.#compileAll(own);
  }

  /** Renders a template, such as `views/page`. */
  render(name: string, data: object): string {
    return this.#environment.render(`${name}.njk`, data);
  }

  /** A mistake in a template should stop the start, and not some later request. */
  #compileAll(folder: string): void {
    for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
      try {
        if (file.endsWith('.njk')) this.#environment.getTemplate(file, true);
      } catch (error) {
        throw new Refusal('bad_settings', `A template is wrong: ${messageOf(error)}`);
      }
    }
  }
}
