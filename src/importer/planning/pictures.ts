import { caseKey } from '../../links/keys.js';
import type { Item } from '../reading/Items.js';
import { pictureAddress, type SiteFiles } from '../reading/site-files.js';

/** The site's pictures that variables show, as uploads, by the paths that the variables give. */
export function picturesAsUploads(site: SiteFiles, others: readonly Item[]): Map<string, Item> {
  const taken = new Set(
    others.flatMap(({ kind, name }) => (kind === 'upload' ? caseKey(name) : [])),
  );
  const values = [...(site.config?.mVars.values() ?? [])].map(String);
  const paths = values.flatMap((value) =>
    Array.from(value.matchAll(pictureAddress), ([, path = '']) => path),
  );
  const pictures = new Map<string, Item>();
  for (const path of new Set(paths)) {
    const current = site.take(path);
    if (!current) continue;
    const short = current.label.slice('img/'.length).replaceAll('/', '-');
    const name = taken.has(caseKey(short)) ? `img-${short}` : short;
    pictures.set(path, { kind: 'upload', name, current, revisions: [] });
  }
  return pictures;
}
