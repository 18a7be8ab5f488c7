import { weekdays } from '../../config/settings.js';
import type { Format } from '../../markup/index.js';
import { newPath } from '../edit/new-path.js';
import type { Note } from '../edit/note.js';
import { preview } from '../read/preview.js';
import type { Wiki } from '../Wiki.js';
import { Composer } from './Composer.js';

/** Which calendar to make. */
export interface CalendarRequest {
  readonly year: number;
  /** From 1. Without one, the whole year. */
  readonly month?: number | undefined;
  readonly firstWeekday?: (typeof weekdays)[number] | undefined;
  readonly format?: Format | undefined;
}

const day = 24 * 60 * 60 * 1000;
const months = Array.from({ length: 12 }, (_, at) => at + 1);

/** Month tables as wiki text, and how they look. */
export async function showCalendar(
  wiki: Wiki,
  request: CalendarRequest,
): Promise<{ text: string; html: string }> {
  const page = { name: '', format: request.format ?? 'pwp' };
  const text = (request.month === undefined ? months : [request.month])
    .map((month) => monthTable(wiki, { ...request, month }, new Composer(page)))
    .join('\n');
  return { text, html: (await preview(wiki, { ...page, text })).html };
}

/** Commits a page for each month and one for the year, apart from those that exist. Gives the year's name. */
export function writeCalendar(
  wiki: Wiki,
  request: CalendarRequest & Note & { prefix: string },
): Promise<string> {
  const { year, format = 'pwp' } = request;
  const yearName = `${request.prefix}${year}`;
  const nameOf = (month: number): string => `${yearName}-${String(month).padStart(2, '0')}`;
  const onYear = new Composer({ name: yearName, format });
  const link = (month: number): string => onYear.link(nameOf(month), titleOf(wiki, year, month));
  const pages = new Map([[yearName, months.map((month) => onYear.item(link(month))).join('')]]);
  for (const month of months) {
    const links = [
      ...(month > 1 ? [link(month - 1)] : []),
      onYear.link(yearName, String(year)),
      ...(month < 12 ? [link(month + 1)] : []),
    ];
    pages.set(
      nameOf(month),
      `${monthTable(wiki, { ...request, month }, onYear)}\n${links.join(' · ')}\n`,
    );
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

function monthTable(
  wiki: Wiki,
  request: CalendarRequest & { month: number },
  composer: Composer,
): string {
  const { year, month, firstWeekday = wiki.settings.firstWeekday } = request;
  const first = Date.UTC(year, month - 1, 1);
  const lead = (new Date(first).getUTCDay() - weekdays.indexOf(firstWeekday) + 7) % 7;
  const weekFrom = (start: number): Date[] => weekdays.map((_, at) => new Date(start + at * day));

  const rows: string[][] = [];
  for (let start = first - lead * day; start < Date.UTC(year, month, 1); start += 7 * day) {
    const days = weekFrom(start).map((date) =>
      date.getUTCMonth() === month - 1 ? String(date.getUTCDate()) : '',
    );
    // A row that does not start on Monday touches two ISO weeks. Its middle day is in the larger part.
    rows.push([composer.emphasis(String(isoWeek(start + 3 * day))), ...days]);
  }
  const names = new Intl.DateTimeFormat(wiki.settings.language, {
    weekday: 'short',
    timeZone: 'UTC',
  });
  const header = [
    'Week',
    ...weekFrom(first - lead * day).map((date) => composer.plain(names.format(date))),
  ];
  return `${composer.heading(composer.plain(titleOf(wiki, year, month)))}\n${composer.table(header, rows)}`;
}

function titleOf(wiki: Wiki, year: number, month: number): string {
  const options = { month: 'long', year: 'numeric', timeZone: 'UTC', calendar: 'gregory' } as const;
  return new Date(Date.UTC(year, month - 1)).toLocaleDateString(wiki.settings.language, options);
}

/** A week belongs to the year of its Thursday. */
function isoWeek(time: number): number {
  const thursday = new Date(time + (3 - ((new Date(time).getUTCDay() + 6) % 7)) * day);
  return (
    Math.floor((thursday.getTime() - Date.UTC(thursday.getUTCFullYear(), 0, 1)) / (7 * day)) + 1
  );
}
