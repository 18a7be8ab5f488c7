// The kinds of value that settings are built from. Every value arrives as text, whether from the file,
// the environment or a flag, and gets its type here. That also keeps `Version: 1.10` from becoming 1.1.

import { z } from 'zod';

/** Any text. */
export const text = z.string({ error: 'must be text' });

/** Some text. */
export const filled = text.min(1, { error: 'must not be empty' });

/** A boolean. */
export const yesOrNo = z.stringbool({ error: 'must be true or false' });

/** An `http` or `https` address. */
export const webAddress = z.url({
  protocol: /^https?$/,
  error: 'must be an address such as https://example.com/',
});

/** A whole number in a range. */
export function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z
    .string({ error })
    .regex(/^\d+$/, { error })
    .transform(Number)
    .refine((value) => value >= min && value <= max, { error });
}

/** One of a few words. */
export function oneOf<const T extends readonly string[]>(
  ...choices: T
): z.ZodType<T[number], string> {
  return z.enum(choices, { error: `must be one of: ${choices.join(', ')}` });
}

/** Certain keys, and no others. */
export function section<T extends z.ZodRawShape>(shape: T): z.ZodObject<T, z.core.$strict> {
  return z.strictObject(shape, { error: `must hold the keys ${Object.keys(shape).join(', ')}` });
}

/** Any keys. */
export function dictionary(
  value: z.ZodType<string, string>,
  usual = {},
): z.ZodType<Record<string, string>> {
  return z.record(z.string(), value, { error: 'must hold "name: value" pairs' }).default(usual);
}

/** A list. */
export function list<T extends z.ZodType>(item: T, example: string): z.ZodArray<T> {
  return z.array(item, { error: `must be a list such as ${example}` });
}
