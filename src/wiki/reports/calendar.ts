import type { weekdays } from '../../config/settings.js';
import type { Format } from '../../markup/index.js';
import { formatAsked } from '../edit/new-page.js';
import { newPath } from '../edit/new-path.js';
import type { Note } from '../edit/note.js';
import { preview } from '../read/preview.js';
import type { Wiki } from '../Wiki.js';
import { Composer } from './Composer.js';
import { Month } from './Month.js';

/** Which calendar to make. */
export interface CalendarRequest {
  readonly year: number;
  /** From 1. Without one, the whole year. */
  readonly month?: number | undefined;
  readonly firstWeekday?: (typeof weekdays)[number] | undefined;
  readonly format?: Format | undefined;
}

/** Month tables as wiki text, and how they look. */
export async function showCalendar(
  wiki: Wiki,
  request: CalendarRequest,
): Promise<{ text: string; html: string }> {
  const page = { name: '', format: formatAsked(wiki, request) };
  const composer = new Composer(page);
  const text = monthsOf(wiki, request, composer)
    .filter((_, at) => (request.month ?? at + 1) === at + 1)
    .map((month) =>
      section(
        composer.heading(composer.plain(month.title)),
        month,
        request.month ? 'all' : 'marked',
      ),
    )
    .join('\n');
  return { text, html: (await preview(wiki, { ...page, text })).html };
}

/** Commits a page for each month and one for the year, apart from those that exist. Gives the year's name. */
export function writeCalendar(
  wiki: Wiki,
  request: CalendarRequest & Note & { prefix: string },
): Promise<string> {
  const [{ year }, format] = [request, formatAsked(wiki, request)];
  const yearName = `${request.prefix}${year}`;
  const composer = new Composer({ name: yearName, format });
  const months = monthsOf(wiki, request, composer);
  const nameOf = (at: number): string => `${yearName}-${String(at + 1).padStart(2, '0')}`;
  const links = months.map(({ title }, at) => composer.link(nameOf(at), title));
  const overview = months.map((month, at) =>
    section(composer.heading(links[at] ?? ''), month, 'marked'),
  );
  const pages = new Map([[yearName, overview.join('\n')]]);
  for (const [at, month] of months.entries()) {
    const around = [
      links[at - 1] ?? [],
      composer.link(yearName, String(year)),
      links[at + 1] ?? [],
    ];
    const text = section(composer.heading(composer.plain(month.title)), month, 'all');
    pages.set(nameOf(at), `${text}\n${around.flat().join(' · ')}\n`);
  }

  return wiki.write(async (write) => {
    const edits = [];
    for (const [name, text] of pages) {
      if (write.tables.files.named('page', name)) continue;
      edits.push(
        await write.file(
          newPath(write.tables, { kind: 'page', name, ending: `.${format}` }),
          Buffer.from(text),
        ),
      );
    }
    if (edits.length > 0) await write.commit(edits, request, `Create the calendar ${yearName}`);
    return yearName;
  });
}

function monthsOf({ settings }: Wiki, request: CalendarRequest, composer: Composer): Month[] {
  const { year, firstWeekday = settings.firstWeekday } = request;
  return Array.from(
    { length: 12 },
    (_, at) => new Month(year, at + 1, { ...settings, firstWeekday }, composer),
  );
}

function section(heading: string, month: Month, days: 'all' | 'marked'): string {
  return [heading, month.table(), month.days(days)].filter(Boolean).join('\n');
}
