// Finds a PWP installation and lists its files. Nothing here follows a symlink or writes.
import type { Stats } from 'node:fs';
import { lstat, readdir, realpath } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { Refusal } from '../../Refusal.js';
import { inBatches } from '../../support/batches.js';
import { causeOf, ifMissing } from '../../support/failures.js';
import { decode } from '../../text/encoding.js';
import type { Remarks } from '../reporting/Remarks.js';
import { cannotRead, SourceFile } from './SourceFile.js';

/** What a page's file name adds to its name. */
export const pageEnding = '._pwp_data';

/** What servers, desktops and version control leave in folders, and is not worth a remark. */
const litter = /^\.(?:_.*|ht(?:access|passwd)|DS_Store|svn|git(?:keep|ignore)?|cvsignore|keep)$/s;

const aFolder = 'a folder, where PWP keeps only files';

/** A file in one of the installation's folders. */
export interface Listed {
  /** The bytes of its name, one to a character. */
  readonly rawName: string;
  readonly file: SourceFile;
}

/** The real path of the installation's `wiki` folder, given that folder or the one above it. */
export async function findInstallation(dir: string): Promise<string> {
  try {
    const given = await realpath(dir);
    for (const root of [join(given, 'wiki'), given]) if (await isInstallation(root)) return root;
  } catch (error) {
    throw cannotRead(dir, error);
  }
  throw new Refusal(
    'not_found',
    `${dir} is not a PWP installation: it has no folder wiki/data or data with *${pageEnding} files. Symlinks are not followed.`,
  );
}

/** The ordinary files in a folder of the installation, by name. Litter does not count. */
export async function listFolder(
  root: string,
  folder: string,
  remarks: Pick<Remarks, 'skip'>,
): Promise<Listed[]> {
  try {
    const path = join(root, folder);
    const stats = await statsOf(path);
    if (stats && !stats.isDirectory()) remarks.skip(folder, whyUnfit(stats));
    if (!stats?.isDirectory()) return [];

    const rawNames = (await readdir(path, 'latin1')).filter((name) => !litter.test(name));
    const entries = await inBatches(rawNames.sort(), async (rawName) => {
      const bytes = Buffer.from(rawName, 'latin1');
      const file = Buffer.concat([Buffer.from(path + sep), bytes]);
      return { rawName, file, label: `${folder}/${decode(bytes).text}`, stats: await lstat(file) };
    });
    return entries.flatMap(({ rawName, file, label, stats }) => {
      if (stats.isFile()) return [{ rawName, file: new SourceFile(file, label, stats) }];
      remarks.skip(label, whyUnfit(stats));
      return [];
    });
  } catch (error) {
    throw cannotRead(folder, error);
  }
}

/** The ordinary files anywhere under a folder that the installation may have. */
export async function filesUnder(
  base: string,
  folder: string,
  remarks: Remarks,
): Promise<SourceFile[]> {
  const subfolders: string[] = [];
  const listed = await listFolder(base, folder, {
    skip: (label, reason) =>
      reason === aFolder ? subfolders.push(label) : remarks.skip(label, reason),
  }).catch((error: unknown) => {
    remarks.skip(`${folder}/`, `a folder that cannot be read: ${causeOf((error as Error).cause)}`);
    return [];
  });
  const files = listed.map(({ file }) => file);
  for (const subfolder of subfolders) files.push(...(await filesUnder(base, subfolder, remarks)));
  return files;
}

async function isInstallation(root: string): Promise<boolean> {
  const data = join(root, 'data');
  for (const folder of [root, data]) if (!(await statsOf(folder))?.isDirectory()) return false;
  if ((await readdir(data)).some((name) => name.endsWith(pageEnding))) return true;
  // Every page may have been erased.
  const signs = await Promise.all(['conf/Config.inc', 'trash'].map((x) => statsOf(join(root, x))));
  return signs.some(Boolean);
}

function statsOf(path: string): Promise<Stats | undefined> {
  return lstat(path).catch(ifMissing);
}

function whyUnfit(stats: Stats): string {
  if (stats.isSymbolicLink()) return 'a symlink, which is never followed';
  if (stats.isDirectory()) return aFolder;
  return stats.isFile() ? 'a file, where PWP keeps a folder' : 'not an ordinary file';
}
