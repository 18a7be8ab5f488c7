// The kinds of parameter that requests are built from. Each reads a form's strings and JSON's own
// types alike, so the web and the API share them.
import { z } from 'zod';
import { formats } from '../../links/endings.js';
import { withLf } from '../../text/text-file.js';

/** Any text. */
export const text = z.string({ error: 'must be text, given once' });

/** Text of a bounded length. */
export function shortText(max: number): z.ZodString {
  return text.max(max, { error: `is longer than ${max} characters` });
}

/** A parameter that may be missing, `null`, or a form's empty field. */
export function optional<T>(schema: z.ZodType<T>): z.ZodType<T | undefined> {
  return z.preprocess(
    (value) => (value === '' ? undefined : (value ?? undefined)),
    schema.optional(),
  );
}

/** The name of a page or upload. What makes a good new name is the wiki's business. */
export const name = shortText(4096);

/** Of a proposal or a comment. */
export const id = shortText(40);

/** A proposal's. A form sends each line end as two characters, and counts it as one. */
export const description = text
  .overwrite(withLf)
  .max(20_000, { error: 'is longer than 20000 characters' });

/** A password, as it was typed. */
export const password = shortText(1000);

/** Words between commas, as in a list of groups. */
export const commaList = shortText(100_000)
  .default('')
  .transform((typed) =>
    typed
      .split(/[,\n]/)
      .map((each) => each.trim())
      .filter(Boolean),
  );

/** Text without the spaces round it, if there is any. */
export const line = z.preprocess(
  (given) => (typeof given === 'string' ? given.trim() : given),
  optional(shortText(200)),
);

/** What to search for. */
export const query = shortText(1000).default('');

/** A commit's hash, which the wiki checks. */
export const revision = optional(text);

/** One of a few words. */
export function oneOf<const T extends readonly string[]>(...words: T): z.ZodType<T[number]> {
  return z.enum(words, { error: `must be one of: ${words.join(', ')}` });
}

/** One of the two markups. */
export const markup = oneOf(...formats);

/** A page's markup, if it is given. */
export const format = optional(markup);

/** What a search looks through, if not both. */
export const only = optional(oneOf('pages', 'uploads'));

const yesOrNo = { error: 'must be true or false' };

/** A checkbox, or a boolean. */
export const flag = optional(z.union([z.boolean(), z.stringbool()], yesOrNo));

/** A whole number in a range. */
export function wholeNumber(min: number, max: number): z.ZodType<number | undefined> {
  const error = `must be a whole number from ${min} to ${max}`;
  const number = z.number({ error }).int({ error }).min(min, { error }).max(max, { error });
  const isTyped = (given: unknown): boolean => typeof given === 'string' && given.trim() !== '';
  return optional(z.preprocess((given) => (isTyped(given) ? Number(given) : given), number));
}

/** What an editor says about a change. */
export const note = {
  summary: optional(shortText(1000)),
  author: shortText(200).nullish(),
  minor: flag,
};

const day = optional(z.iso.date({ error: 'must be a date such as 2026-12-31' }));

/** Which recent changes are wanted. */
export const span = {
  days: z.preprocess(
    (given) => (typeof given === 'string' ? given.replace(/^(\d+) ?d(?:ays?)?$/i, '$1') : given),
    wholeNumber(1, 36_500),
  ),
  hideMinor: flag,
  author: optional(shortText(200)),
  folder: optional(name),
  from: day,
  to: day,
};

/** Which stretch of a list is wanted. */
export function window(
  usualLength: number,
  maxLength = 1000,
): {
  after: z.ZodType<string | undefined>;
  limit: z.ZodType<number>;
} {
  return {
    after: optional(name),
    limit: wholeNumber(1, maxLength).transform((limit) => limit ?? usualLength),
  };
}
