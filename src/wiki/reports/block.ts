// A report that is written into a page stands between two invisible comments. The first says which
// report it is, so that it can be made again, wherever the page has been copied or moved to.
import { z } from 'zod';
import type { Format, Span } from '../../markup/index.js';

/** `names` and `search` are the two ways of the simple report. */
export const reportKinds = ['names', 'search', 'contents', 'keywords', 'trail'] as const;

const schema = z.object({
  kind: z.enum(reportKinds),
  /** A part of a name, a search text, or the name of a marker. If it is empty, everything matches. */
  q: z.string().max(1000).default(''),
  descending: z.stringbool().optional(),
  /** Of a simple report. */
  only: z.enum(['pages', 'uploads']).optional(),
});

/** Which report to make. */
export type ReportRequest = z.output<typeof schema>;

/** The lines between a report's comments. */
export interface Block extends Span {
  readonly request: ReportRequest;
}

const commentLine = /^<?!-- ?(?:report: (\S+)|end of report) ?--[!>][ \t]*$/gm;

/** A report's text, with its comments. */
export function asBlock(
  text: string,
  { kind, q, descending, only }: ReportRequest,
  format: Format,
): string {
  const query = new URLSearchParams({
    kind,
    q,
    ...(descending && { descending: '1' }),
    ...(only && { only }),
  });
  const comment = (words: string): string =>
    format === 'pwp' ? `!--${words}--!\n` : `<!-- ${words} -->\n`;
  return (
    comment(`report: ${query.toString().replaceAll('-', '%2D')}`) + text + comment('end of report')
  );
}

/** The reports in a page's text. One that has lost a comment is none, since its extent would be a guess. */
export function blocksIn(text: string): Block[] {
  if (!text.includes('end of report')) return [];
  const blocks: Block[] = [];
  let open: Omit<Block, 'end'> | undefined;
  for (const { 0: line, 1: query, index } of text.matchAll(commentLine)) {
    if (query === undefined && open) blocks.push({ ...open, end: index });
    const request = schema.safeParse(Object.fromEntries(new URLSearchParams(query))).data;
    open = request && { request, start: index + line.length + 1 };
  }
  return blocks;
}
