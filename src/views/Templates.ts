import { join } from 'node:path';
import nunjucks from 'nunjucks';
import { templatesFolder } from '../templates-folder.js';
import { Assets } from './Assets.js';
import { filters } from './filters.js';

/** The nunjucks templates. Whatever they print is escaped, unless it is marked `safe`. */
export class Templates {
  readonly assets = new Assets([join(templatesFolder, 'static')]);
  readonly #environment: nunjucks.Environment;

  constructor() {
    const loader = new nunjucks.FileSystemLoader([templatesFolder]);
    const options = { autoescape: true, trimBlocks: true, lstripBlocks: true };
    this.#environment = new nunjucks.Environment(loader, options);
    for (const [name, filter] of Object.entries(filters)) this.#environment.addFilter(name, filter);
  }

  /** Renders a template, such as `views/page`. */
  render(name: string, data: object): string {
    return this.#environment.render(`${name}.njk`, data);
  }
}
