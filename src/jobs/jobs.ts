// The work whose time grows with the size of a page. Each job is a pure function from plain data to
// plain data, so that `run.ts` can do it on another thread. What it must know of the wiki, it asks.
import { bareReferences } from '../links/references.js';
import type { Respelling, TypedLink } from '../links/relink.js';
import {
  convert,
  quickEditMarks,
  redline,
  retarget,
  sectionSpan,
  ticked,
  withTitle,
  type Converted,
  type Lead,
  type MarkupSettings,
  type Sought,
  type Source,
  type ToConvert,
} from '../markup/index.js';
import { origins } from '../text/align.js';
import { diffTexts, linesOf, markWords, type Diff } from '../text/diff.js';
import { merge, type Merged } from '../text/merge.js';
import { rewrite } from '../text/text-file.js';
import { digest } from './digest.js';
import { render } from './render.js';

/** Every job, by name. */
export const jobs = {
  render,

  digest,

  retarget(
    page: Source & { readonly settings: MarkupSettings },
    ask: (link: TypedLink) => Respelling | undefined,
  ): string {
    return retarget(
      page,
      ({ readings, tentative }) => {
        const answer = ask({ readings: bareReferences(readings), tentative });
        const reading = answer && readings[answer.reading];
        return reading && { ...answer, reading };
      },
      page.settings,
    );
  },

  convert(
    given: ToConvert,
    ask: (link: Pick<Sought, 'from'> & Pick<TypedLink, 'readings'>) => Lead | null | undefined,
  ): Converted | undefined {
    let lacksAnswer = false;
    return convert(given, {
      isRehearsal: () => lacksAnswer,
      lead(readings, { name, flavour }) {
        const answer = ask({ readings, from: { name, flavour } });
        lacksAnswer ||= answer === undefined;
        return answer ?? undefined;
      },
    });
  },

  quickEditMarks,

  sectionSpan,

  ticked,

  withTitle,

  redline,

  diff({ before, after }: { before: string; after: string }): Diff {
    return diffTexts(before, after);
  },

  markWords({ before, after }: { before: string; after: string }): ReturnType<typeof markWords> {
    return markWords([before], [after]);
  },

  /** For those of some lines of `after` that `before` has too, where it has them. */
  origins(texts: { before: string; after: string; lines: readonly number[] }): Map<number, number> {
    const originOf = origins(linesOf(texts.before), linesOf(texts.after));
    const found = texts.lines.map((line) => [line, originOf[line] ?? -1] as const);
    return new Map(found.filter(([, origin]) => origin >= 0));
  },

  merge({ base, yours, theirs }: { base: string; yours: string; theirs: string }): Merged {
    return merge(base, yours, theirs);
  },

  rewrite({
    original,
    text,
    legacy,
  }: {
    original: Uint8Array;
    text: string;
    legacy: string;
  }): Uint8Array {
    return rewrite(Buffer.from(original), text, legacy);
  },
};
