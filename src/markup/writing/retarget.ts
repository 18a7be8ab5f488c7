import { outline } from '../outline.js';
import { MappedText } from '../source/MappedText.js';
import type { Edit } from '../source/offsets.js';
import type { Link, MarkupSettings, Reading, Source } from '../types.js';

/** The new text for one of a link's readings. */
export interface Retargeting {
  readonly reading: Reading;
  readonly text: string;
  /** It is to change places with the link's first reading. */
  readonly goesFirst?: boolean | undefined;
}

/**
 * The page's text with some links spelled anew, and every other byte as it was.
 *
 * @param settings With these, links in HTML and the text round variables are read as they are rendered.
 */
export function retarget(
  source: Source,
  decide: (link: Link) => Retargeting | undefined,
  settings?: MarkupSettings,
): string {
  // Keyed by offset, because reference-style links share their definition.
  const edits = new Map<number, Edit>();
  for (const link of outline(source, settings).links) {
    const decision = decide(link);
    for (const edit of decision ? editsFor(link, decision, source.text) : []) {
      edits.set(edit.start, edit);
    }
  }
  const inOrder = [...edits.values()].sort((a, b) => a.start - b.start);
  return new MappedText(source.text).rewrite(inOrder).text;
}

function editsFor(link: Link, { reading, text, goesFirst }: Retargeting, page: string): Edit[] {
  const { span, field, spelling } = reading;
  if (!span) return [];
  // A label is Markdown, and a name is not.
  const spelled = spelling === 'label' ? text.replace(/[*&_~=$:^]/g, '\\$&') : text;
  if (spelling === 'pwp-name') return [{ ...span, text: text.replaceAll(' ', '_') }];
  const first = link.readings[0].field;
  if (!goesFirst || !field || !first) return [{ ...span, text: spelled }];
  return [
    { ...first, text: spelled + page.slice(span.end, field.end) },
    { ...field, text: page.slice(first.start, first.end) },
  ];
}
