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

/** A folder's path, in bytes since it need not be UTF-8; and how a report shows it. */
interface Place {
  readonly path: Buffer;
  readonly label: string;
}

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
  remarks: Remarks,
): Promise<Listed[]> {
  const { files, folders } = await contentsOf(placeOf(root, folder), remarks).catch(
    (error: unknown) => {
      throw cannotRead(folder, error);
    },
  );
  for (const { label } of folders) remarks.skip(label, 'a folder, where PWP keeps only files');
  return files;
}

/** The ordinary files anywhere under a folder that the installation may have. */
export async function filesUnder(
  base: string,
  folder: string,
  remarks: Remarks,
): Promise<SourceFile[]> {
  const found: SourceFile[] = [];
  const visit = async (place: Place): Promise<void> => {
    const contents = await contentsOf(place, remarks).catch((error: unknown) => {
      remarks.skip(`${place.label}/`, `a folder that cannot be read: ${causeOf(error)}`);
    });
    for (const { file } of contents?.files ?? []) found.push(file);
    for (const inner of contents?.folders ?? []) await visit(inner);
  };
  await visit(placeOf(base, folder));
  return found;
}

function placeOf(root: string, folder: string): Place {
  return { path: Buffer.from(join(root, folder)), label: folder };
}

async function contentsOf(
  folder: Place,
  remarks: Remarks,
): Promise<{ files: Listed[]; folders: Place[] }> {
  const [files, folders]: [Listed[], Place[]] = [[], []];
  const own = await statsOf(folder.path);
  if (own && !own.isDirectory()) remarks.skip(folder.label, whyUnfit(own));
  if (!own?.isDirectory()) return { files, folders };

  const rawNames = (await readdir(folder.path, 'latin1')).filter((name) => !litter.test(name));
  const entries = await inBatches(rawNames.sort(), async (rawName) => {
    const bytes = Buffer.from(rawName, 'latin1');
    const path = Buffer.concat([folder.path, Buffer.from(sep), bytes]);
    return {
      rawName,
      path,
      label: `${folder.label}/${decode(bytes).text}`,
      stats: await lstat(path),
    };
  });
  for (const { rawName, path, label, stats } of entries) {
    if (stats.isFile()) files.push({ rawName, file: new SourceFile(path, label, stats) });
    else if (stats.isDirectory()) folders.push({ path, label });
    else remarks.skip(label, whyUnfit(stats));
  }
  return { files, folders };
}

async function isInstallation(root: string): Promise<boolean> {
  const data = join(root, 'data');
  for (const folder of [root, data]) if (!(await statsOf(folder))?.isDirectory()) return false;
  if ((await readdir(data)).some((name) => name.endsWith(pageEnding))) return true;
  // Every page may have been erased.
  const signs = await Promise.all(['conf/Config.inc', 'trash'].map((x) => statsOf(join(root, x))));
  return signs.some(Boolean);
}

function statsOf(path: string | Buffer): Promise<Stats | undefined> {
  return lstat(path).catch(ifMissing);
}

function whyUnfit(stats: Stats): string {
  if (stats.isSymbolicLink()) return 'a symlink, which is never followed';
  return stats.isFile() ? 'a file, where PWP keeps a folder' : 'not an ordinary file';
}
