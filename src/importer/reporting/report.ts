import { printable } from '../../text/characters.js';
import { counted } from '../../text/counted.js';
import type { Outcome } from '../import.js';
import type { Grouped } from './Remarks.js';

/** What the report tells besides the outcome. */
export interface Circumstances {
  readonly dryRun: boolean;
  /** The file into which the settings were written, if they were. */
  readonly settingsFile: string | undefined;
}

/** An outcome as text. The counts come last, where they stay in view. */
export function describeOutcome(outcome: Outcome, circumstances: Circumstances): string {
  const renamed = outcome.renamed.map(({ from, to }) => `${from} -> ${to}`);
  const paragraphs = [
    ...describeSettings(outcome, circumstances),
    ...(renamed.length > 0 ? [list('Renamed, with the links to them', renamed)] : []),
    ...lists('Note', outcome.notes),
    ...lists('Skipped', outcome.skipped),
    summary(outcome, circumstances),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}

function describeSettings({ yaml }: Outcome, { settingsFile }: Circumstances): string[] {
  if (yaml === undefined) return [];
  const fate = settingsFile ? `written to ${settingsFile}` : 'for you to add to your settings file';
  return [`Settings from Config.inc, ${fate}:`, yaml.trimEnd()];
}

function summary({ counts, renamed, skipped }: Outcome, { dryRun }: Circumstances): string {
  const { pages, uploads, erased, revisions } = counts;
  const others = `Renamed ${renamed.length}, skipped ${[...skipped.values()].flat().length}.`;
  const brought = `${counted(pages, 'page')}, ${counted(uploads, 'upload')} and ${counted(erased, 'erased item')}, with ${counted(revisions, 'revision')}`;
  const verdict =
    revisions === 0
      ? 'Nothing new to import'
      : `${dryRun ? 'Would import' : 'Imported'} ${brought}`;
  return `${verdict}. ${others}${dryRun ? ' This was a dry run: nothing was changed.' : ''}`;
}

function lists(heading: string, groups: Grouped): string[] {
  return [...groups].map(([reason, subjects]) => list(`${heading} (${reason})`, subjects));
}

function list(heading: string, lines: readonly string[]): string {
  return [`${heading}:`, ...lines.map((line) => `  ${line}`)].map(printable).join('\n');
}
