import { z } from 'zod';
import { legacyNamed, usualLegacy } from '../text/legacy.js';
import { accessSchema, roles } from './access.js';
import {
  dictionary,
  filled,
  list,
  oneOf,
  section,
  text,
  webAddress,
  wholeNumber,
  yesOrNo,
} from './kinds.js';

const hostName = text.regex(/^(?:[\w.-]+|\[[\da-f:]+\])$/i, {
  error: 'must be a host name, without scheme or port',
});
const headerName = text.regex(/^[\w-]+$/, { error: 'must be a header name such as X-Remote-User' });
const addressRange = z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], {
  error: 'must be an IP address, or a range such as 10.0.0.0/8',
});

const basePath = text
  .regex(/^(?:\/[\w~-][\w.~-]*)*\/?$/, { error: 'must be a path such as /docs' })
  .transform((path) => path.replace(/\/?$/, '/'));

const tagName = text.regex(/^[a-z][a-z\d]*$/i, { error: 'must be a tag name such as kbd' });

const language = text.refine(isLanguage, { error: 'must be a language code such as en or pt-BR' });

const legacyEncoding = text
  .transform(legacyNamed)
  .pipe(z.string({ error: 'must be an encoding such as windows-1251, gbk or shift_jis' }));

const days = z
  .record(
    z.string().refine((key) => isDayOfYear(key.replace(/^\d{4}-/, ''))),
    filled,
    {
      error: 'must hold pairs such as "12-24: Christmas Eve" or "2027-03-28: Easter"',
    },
  )
  .default({});

/** In the order of `Date.getDay`. */
export const weekdays = [
  'sunday',
  'monday',
  'tuesday',
  'wednesday',
  'thursday',
  'friday',
  'saturday',
] as const;

/** The settings, with their defaults. docs/settings.md explains each. */
export const settingsSchema = section({
  title: filled.default('My wiki'),
  repo: filled.default('repo'),
  host: filled.default('127.0.0.1'),
  port: wholeNumber(0, 65_535).default(3000),
  basePath: basePath.default('/'),
  startPage: filled.default('StartPage'),
  defaultFormat: oneOf('pwp', 'md').optional(),
  toc: yesOrNo.default(true),
  allowedTags: list(tagName.toLowerCase(), '[kbd, small]').default([]),
  variables: dictionary(text),
  interwiki: dictionary(text),
  snippets: dictionary(filled, { Date: '{date}', Signature: '{author}, {date} {time}' }),
  firstWeekday: oneOf(...weekdays).default('monday'),
  calendar: section({ holidays: days, events: days }).prefault({}),
  trashDays: wholeNumber(1, 36_500).optional(),
  editSettings: yesOrNo.default(false),
  language: language.default('en'),
  legacyEncoding: legacyEncoding.default(usualLegacy),
  description: text.default(''),
  keywords: text.default(''),
  footer: text.default(''),
  footerHtml: text.default(''),
  pageInfo: yesOrNo.default(false),
  logo: filled.optional(),
  stylesheet: filled.optional(),
  templates: filled.optional(),
  export: section({
    keepComments: yesOrNo.default(false),
    constructionMessage: filled.default('This page is under construction.'),
  }).prefault({}),
  access: accessSchema.prefault({}),
  // Unset, it means yes, unless the wiki is only a folder of its repository.
  allowClone: yesOrNo.optional(),
  usersFile: filled.default('users.yaml'),
  hosts: list(hostName.toLowerCase(), '[wiki.example.com]').default([]),
  secret: text.min(20, { error: 'must have 20 characters or more' }).optional(),
  publicUrl: webAddress.optional(),
  oidc: section({
    issuer: webAddress.optional(),
    clientId: filled.optional(),
    clientSecret: filled.optional(),
    groupsClaim: filled.default('groups'),
    role: oneOf(...roles).default('editor'),
  }).prefault({}),
  mail: section({
    url: text
      .regex(/^smtps?:\/\//, { error: 'must be an address such as smtp://mail.example.com' })
      .optional(),
    from: filled.optional(),
    gatherSeconds: wholeNumber(0, 86_400).default(5),
  }).prefault({}),
  webhooks: list(
    section({ url: webAddress, secret: filled.optional() }),
    '[{ url: …, secret: … }]',
  ).default([]),
  proxy: section({
    addresses: list(addressRange, '[127.0.0.1, 10.0.0.0/8]').default([]),
    userHeader: headerName.optional(),
    emailHeader: headerName.optional(),
    role: oneOf(...roles).default('editor'),
  }).prefault({}),
  remote: section({
    url: filled.optional(),
    intervalSeconds: wholeNumber(1, 86_400).default(60),
    writeThrough: yesOrNo.default(false),
  }).prefault({}),
  limits: section({
    pageKiB: wholeNumber(1, 65_536).default(2048),
    uploadMiB: wholeNumber(1, 1_048_576).default(100),
    pushMiB: wholeNumber(1, 1_048_576).default(1024),
    openProposals: wholeNumber(1, 100_000).default(100),
  }).prefault({}),
});

/** Checked settings. `basePath` starts and ends with a slash. */
export type Settings = z.output<typeof settingsSchema>;

/** The settings file that is read when none is named. */
export const defaultFile = 'config.yaml';

/** What holds when nothing is set. */
export const defaults: Settings = settingsSchema.parse({});

/** The keys that may stand at a place in the settings; none if it holds a value or free names. */
export function keysAt(path: readonly PropertyKey[]): string[] {
  let schema: unknown = settingsSchema;
  for (const key of path) schema = innerOf(schema, key);
  return Object.keys(shapeOf(schema));
}

/** Whether some year has a day such as `02-29`. */
export function isDayOfYear(monthAndDay: string): boolean {
  const time = Date.parse(`2000-${monthAndDay}T00:00Z`);
  return !Number.isNaN(time) && new Date(time).toISOString().slice(5, 10) === monthAndDay;
}

function isLanguage(code: string): boolean {
  try {
    return Intl.getCanonicalLocales(code).length === 1;
  } catch {
    return false;
  }
}

/** Whether a setting holds a list or a section, and not text. */
export function isCompound(path: readonly PropertyKey[]): boolean {
  const schema = bare(path.reduce<unknown>(innerOf, settingsSchema));
  return [z.ZodArray, z.ZodObject, z.ZodRecord].some((kind) => schema instanceof kind);
}

function innerOf(schema: unknown, key: PropertyKey): unknown {
  const inner = bare(schema);
  return inner instanceof z.ZodArray ? inner.element : shapeOf(inner)[String(key)];
}

function shapeOf(schema: unknown): Record<string, unknown> {
  const inner = bare(schema);
  return inner instanceof z.ZodObject ? inner.shape : {};
}

/** Without what only says how it may be left out. */
function bare(schema: unknown): unknown {
  const isWrapped =
    schema instanceof z.ZodOptional ||
    schema instanceof z.ZodDefault ||
    schema instanceof z.ZodPrefault;
  return isWrapped ? bare(schema.unwrap()) : schema;
}
