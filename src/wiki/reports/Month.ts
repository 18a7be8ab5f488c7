import { weekdays, type Settings } from '../../config/settings.js';
import type { Composer } from './Composer.js';

/** What a calendar depends on. */
export type CalendarSettings = Pick<Settings, 'language' | 'firstWeekday' | 'calendar'>;

const day = 24 * 60 * 60 * 1000;

/** One month, as wiki text. */
export class Month {
  readonly title: string;
  readonly #first: number;
  readonly #end: number;
  readonly #settings: CalendarSettings;
  readonly #composer: Composer;
  readonly #weekday: Intl.DateTimeFormat;

  /** @param month From 1. */
  constructor(year: number, month: number, settings: CalendarSettings, composer: Composer) {
    const { language } = settings;
    const options = {
      month: 'long',
      year: 'numeric',
      timeZone: 'UTC',
      calendar: 'gregory',
    } as const;
    this.#first = Date.UTC(year, month - 1);
    this.#end = Date.UTC(year, month);
    this.#settings = settings;
    this.#composer = composer;
    this.#weekday = new Intl.DateTimeFormat(language, { weekday: 'short', timeZone: 'UTC' });
    this.title = new Date(this.#first).toLocaleDateString(language, options);
  }

  /** A row for each week, with holidays in bold. */
  table(): string {
    const composer = this.#composer;
    const lead =
      (new Date(this.#first).getUTCDay() - weekdays.indexOf(this.#settings.firstWeekday) + 7) % 7;
    const weekFrom = (start: number): number[] => weekdays.map((_, at) => start + at * day);
    const cell = (time: number): string => {
      if (time < this.#first || time >= this.#end) return '';
      const number = String(new Date(time).getUTCDate());
      return this.#on(time, 'holidays').length > 0 ? composer.strong(number) : number;
    };

    const rows: string[][] = [];
    for (let start = this.#first - lead * day; start < this.#end; start += 7 * day) {
      // A row that does not start on Monday touches two ISO weeks. Its middle day is in the larger part.
      rows.push([
        composer.emphasis(String(isoWeek(start + 3 * day))),
        ...weekFrom(start).map(cell),
      ]);
    }
    const names = weekFrom(this.#first - lead * day).map((time) => this.#weekday.format(time));
    return composer.table(['Week', ...names.map((name) => composer.plain(name))], rows);
  }

  /** A line for each day, to write on; or only for those with a holiday or an event. */
  days(which: 'all' | 'marked'): string {
    const composer = this.#composer;
    let text = '';
    for (let time = this.#first; time < this.#end; time += day) {
      const holidays = this.#on(time, 'holidays').map((name) => composer.strong(name));
      const names = [...holidays, ...this.#on(time, 'events')].join(', ');
      if (which === 'marked' && names === '') continue;
      const label = composer.plain(`${this.#weekday.format(time)} ${new Date(time).getUTCDate()}`);
      text += composer.item(`${label}: ${names}`.trimEnd());
    }
    return text;
  }

  #on(time: number, kind: keyof Settings['calendar']): string[] {
    const date = new Date(time).toISOString().slice(0, 10);
    const days = this.#settings.calendar[kind];
    return [days[date.slice(5)] ?? [], days[date] ?? []]
      .flat()
      .map((name) => this.#composer.plain(name));
  }
}

/** A week belongs to the year of its Thursday. */
function isoWeek(time: number): number {
  const thursday = new Date(time + (3 - ((new Date(time).getUTCDay() + 6) % 7)) * day);
  return (
    Math.floor((thursday.getTime() - Date.UTC(thursday.getUTCFullYear(), 0, 1)) / (7 * day)) + 1
  );
}
