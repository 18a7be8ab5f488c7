// What an installation has besides its pages and uploads: settings, pictures, styles and the export.
import { dirname } from 'node:path';
import { percentDecode } from '../../links/addresses.js';
import { textOf } from '../../text/text-file.js';
import { Remarks } from '../reporting/Remarks.js';
import { readConfigInc, type OldConfig } from './config-inc.js';
import { filesUnder, listFolder } from './installation.js';
import type { SourceFile } from './SourceFile.js';

/** The address of one of the site's own pictures, as `wiki/run.php` sees it. It gives the path. */
export const pictureAddress = /(?<![\w/.])\.\.\/(img\/[^\s"'<>[\]|?#]+)/g;

/** These files. Each that the import takes is struck off, and the rest is reported. */
export class SiteFiles {
  readonly config: OldConfig | undefined;
  /** By their paths in the folder that holds `wiki/`. */
  readonly #files: ReadonlyMap<string, SourceFile>;
  readonly #taken = new Set<SourceFile>();
  readonly #remarks: Remarks;

  static async read(root: string, legacyEncoding: string, remarks: Remarks): Promise<SiteFiles> {
    // What else that folder holds is PWP's program, and no loss.
    const conf = await listFolder(root, 'conf', new Remarks());
    const named = (name: string): SourceFile | undefined =>
      conf.find(({ rawName }) => rawName === name)?.file;
    const text = await named('Config.inc')?.read();
    if (!text) remarks.skip('conf/Config.inc', 'missing, or not an ordinary file');
    if (named('Snippets.inc')) {
      remarks.skip(
        'conf/Snippets.inc',
        "the editor's text snippets; enter yours in the setting snippets",
      );
    }

    const files = new Map<string, SourceFile>();
    for (const base of [root, dirname(root)]) {
      for (const folder of ['img', 'css']) {
        for (const file of await filesUnder(base, folder, remarks)) files.set(file.label, file);
      }
      if ((await filesUnder(base, 'static', new Remarks())).length > 0) {
        remarks.skip(
          'static/',
          "PWP's export; its addresses are redirected, and pwp export makes a new one",
        );
      }
    }
    return new SiteFiles(text && readConfigInc(textOf(text, legacyEncoding)), files, remarks);
  }

  private constructor(
    config: OldConfig | undefined,
    files: ReadonlyMap<string, SourceFile>,
    remarks: Remarks,
  ) {
    this.config = config;
    this.#files = files;
    this.#remarks = remarks;
  }

  /** The picture at a path that `pictureAddress` gave. */
  take(path: string): SourceFile | undefined {
    const file = this.#files.get(percentDecode(path));
    if (file) this.#taken.add(file);
    else this.#remarks.skip(path, 'a picture that Config.inc names, and that is not there');
    return file;
  }

  /** Names what nothing has taken. */
  reportTheRest(): void {
    for (const [path, file] of this.#files) {
      if (this.#taken.has(file)) continue;
      const reason = path.startsWith('css/')
        ? 'a style of the old layout'
        : 'a picture that no variable shows; upload it if a page needs it';
      this.#remarks.skip(path, reason);
    }
  }
}
