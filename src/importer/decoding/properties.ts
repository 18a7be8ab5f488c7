// What each of the settings in `Config.inc` becomes.
import { decodeHTMLStrict } from 'entities';
import sanitizeHtml from 'sanitize-html';
import { isDayOfYear } from '../../config/settings.js';
import { safeInlineHtml } from '../../markup/index.js';
import { typedName } from './old-text.js';

/** A value in our settings. */
export type Setting = string | boolean | string[] | Map<string, string>;

/** Where an entry goes in the settings, and as what. No value means that the default will do. */
export type Mapping = readonly [path: readonly string[], value: Setting | undefined];

/** An entry's value, and what is needed to carry it over. */
export interface Property {
  readonly text: string;
  /** As PHP sees it. */
  readonly isOn: boolean;
  readonly pageNamed: (old: string) => string;
  /** Gives the file of the picture that some HTML shows. */
  readonly pictureIn: (html: string) => string | undefined;
  /** Tells of a part of the value that is left out. */
  readonly skip: (part: string, reason: string) => void;
}

/** An entry's mapping, or else the reason why it has none. */
type Mapper = (property: Property) => Mapping | string;

/** By PWP's key. */
export const properties = new Map<string, Mapper>([
  ['HtmlTitle', ({ text }) => [['title'], plainText(text)]],
  [
    'StartPage',
    ({ text, pageNamed }) => [
      ['startPage'],
      text ? pageNamed(typedName(Buffer.from(text))) : undefined,
    ],
  ],
  ['CreateTOC', ({ isOn }) => [['toc'], isOn]],
  ['AllowedTags', ({ text }) => [['allowedTags'], tagsIn(text)]],
  ['Language', ({ text }) => [['language'], text.replace('_', '-') || undefined]],
  ['ShowInfoLine', ({ isOn }) => [['pageInfo'], isOn]],
  ['FooterLine', footer],
  ['CommonDescription', ({ text }) => [['description'], plainText(text)]],
  ['CommonKeywords', ({ text }) => [['keywords'], plainText(text)]],
  ['IsUSCalendar', ({ isOn }) => [['firstWeekday'], isOn ? 'sunday' : 'monday']],
  ['CalendarHolidays', (property) => [['calendar', 'holidays'], daysIn(property)]],
  ['CalendarEvents', (property) => [['calendar', 'events'], daysIn(property)]],
  ['AllowEditConfig', ({ isOn }) => [['editSettings'], isOn]],
  ['RemoveCommentsStatic', ({ isOn }) => [['export', 'keepComments'], !isOn]],
  ['ConstructionMessage', ({ text }) => [['export', 'constructionMessage'], plainText(text)]],
  ['LogoImg', logo],
  [
    'StyleSheets',
    () => 'styles of the old layout, which do not fit ours; see the setting stylesheet',
  ],
  ['Admins', admins],
]);

/** The names in a list such as `<b><i>`. */
export function tagsIn(text: string): string[] {
  return [...new Set(text.toLowerCase().match(/(?<=<)[a-z][a-z\d]*/g))];
}

function footer({ text, skip }: Property): Mapping {
  if (/<img\b/i.test(text)) skip('', 'the footer shows no pictures');
  const html = safeInlineHtml(text).replace(/\s+/g, ' ').trim();
  return html.includes('<a ') ? [['footerHtml'], html] : [['footer'], plainText(text)];
}

function logo({ text, pictureIn }: Property): Mapping | string {
  const file = pictureIn(text);
  return file !== undefined || text.trim() === ''
    ? [['logo'], file]
    : 'not a picture of the installation; set logo to a file';
}

function admins({ text }: Property): Mapping | string {
  const names = text.split(',').flatMap((name) => name.trim() || []);
  if (names.length === 0) return [[], undefined];
  return `admins are accounts here; run pwp user add NAME --role admin for ${names.join(', ')}`;
}

/** Pairs such as `24.12.;Christmas Eve;`. The semicolon of an entity ends nothing. */
function daysIn({ text, skip }: Property): Map<string, string> | undefined {
  const days = new Map<string, string>();
  const fields =
    text
      .match(/(?:&#?\w+;|[^;])*(?:;|$)/g)
      ?.map((field) => plainText(field.replace(/(?<!&#?\w+);$/, '')) ?? '') ?? [];
  for (let at = 0; at < fields.length; at++) {
    const date = fields[at] ?? '';
    const [, day = '', month = '', year] = /^(\d\d?)\.(\d\d?)\.?(\d{4})?$/.exec(date) ?? [];
    const label = day === '' ? '' : (fields[++at] ?? '');
    const monthAndDay = `${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
    if (label === '' || !isDayOfYear(monthAndDay)) {
      if (date !== '') {
        skip(`: ${date} ${label}`.trimEnd(), 'not a day with a text, such as 24.12.;Eve;');
      }
      continue;
    }
    const key = year === undefined ? monthAndDay : `${year}-${monthAndDay}`;
    days.set(key, [days.get(key) ?? [], label].flat().join(', '));
  }
  return days.size > 0 ? days : undefined;
}

/** PWP put these texts into its pages as HTML. */
function plainText(html: string): string | undefined {
  const escaped = sanitizeHtml(html.replace(/<br\b/gi, ' $&'), { allowedTags: [] });
  return decodeHTMLStrict(escaped).replace(/\s+/g, ' ').trim() || undefined;
}
