import { textFilesWithCrlf } from '../../git/working-files.js';
import { inBatches } from '../../support/batches.js';
import { maxPageBytes } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import { someOf, type Finding } from './finding.js';
import { unreadFilesIn } from './unread.js';

/** Filters other than LFS that git lacks, or that fail. One file stands for each. */
export async function filters(wiki: Wiki): Promise<Finding[]> {
  const { attributes, contents, folder } = wiki.repository;
  const files = (await wiki.tables()).files.filtered().filter(({ filter }) => filter !== 'lfs');
  const findings: Finding[] = [];
  for (const [name, sample] of new Map(files.map((file) => [file.filter ?? '', file]))) {
    const paths = someOf(files.filter(({ filter }) => filter === name).map(({ path }) => path));
    if (!(await attributes.filterAt(folder.path + sample.path))?.isSetUp) {
      const text = `Git here is not set up for filter=${name}, so ${paths} cannot be saved, and what looks encrypted is not shown.`;
      const remedy = `Set filter.${name}.clean and .smudge in the repository. For git-crypt, run git-crypt unlock.`;
      findings.push({ kind: 'problem', text, remedy });
      continue;
    }
    const { refusal } = await contents.open(sample);
    const remedy = 'Filters do not run in the working tree, so give its files by absolute paths.';
    const text = `Whoever may read the wiki sees ${paths} as filter=${name} gives them, decrypted if it encrypts.`;
    findings.push(
      refusal
        ? { kind: 'problem', text: refusal.message, remedy }
        : { kind: 'note', text, remedy: 'If they are secret, set access.read to users.' },
    );
  }
  return findings;
}

/** LFS files whose content is not here. */
export async function largeFiles(wiki: Wiki): Promise<Finding[]> {
  const files = (await wiki.tables()).files.filtered().filter(({ filter }) => filter === 'lfs');
  const lost = await inBatches(files, async (file) =>
    (await wiki.repository.contents.open(file)).refusal ? [file.path] : [],
  );
  if (lost.flat().length === 0) return [];
  const text = `The Git LFS content of ${someOf(lost.flat())} is missing here.`;
  const remedy =
    "Run git lfs fetch --all in the wiki's folder, or git lfs push --all from a clone that has it.";
  return [{ kind: 'problem', text, remedy }];
}

/** Files that were committed against their own attributes. */
export async function lineEnds({ repository }: Wiki): Promise<Finding[]> {
  const paths = await textFilesWithCrlf(repository.git, repository.folder.path);
  if (paths.length === 0) return [];
  const text = `The attribute text asks for LF, but git holds ${someOf(paths)} with CRLF. A save there changes every line.`;
  return [{ kind: 'note', text, remedy: 'Run git add --renormalize . and commit.' }];
}

/** Files that their authors would expect to read as pages, and that do not. */
export async function pages(wiki: Wiki): Promise<Finding[]> {
  const tables = await wiki.tables();
  const unread = unreadFilesIn(tables);
  const large = tables.files.pagesOver(maxPageBytes(wiki.settings));
  const garbled = tables.files.garbledPages();
  const findings: Finding[] = [];
  if (unread !== undefined) {
    findings.push({
      kind: 'note',
      text: unread,
      remedy: 'Convert them to Markdown, with pandoc for one.',
    });
  }
  if (large.length > 0) {
    const text = `Too large to show or edit: ${someOf(large)}.`;
    findings.push({
      kind: 'problem',
      text,
      remedy: 'Raise limits.pageKiB, or split them with git.',
    });
  }
  if (garbled.length > 0) {
    const text = `Neither in Unicode nor, it seems, in Windows-1252: ${someOf(garbled)}.`;
    const remedy = 'Set legacyEncoding, for example to windows-1251, gbk or shift_jis.';
    findings.push({ kind: 'problem', text, remedy });
  }
  return findings;
}
