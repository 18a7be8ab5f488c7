/** GitHub's five kinds, and the types of other tools that look like each. Any other type is a note. */
const looks = {
  note: 'note info todo abstract summary tldr details',
  tip: 'tip hint success check done',
  important: 'important example',
  warning: 'warning attention question help faq',
  caution: 'caution danger error failure fail missing bug',
  quote: 'quote cite',
};

const lookOf = new Map(
  Object.entries(looks).flatMap(([look, types]) => types.split(' ').map((type) => [type, look])),
);

/** Whether some tool gives this type a look of its own. */
export function isCalloutType(type: string): boolean {
  return lookOf.has(type.toLowerCase());
}

/** Which of the six looks a type has. */
export function calloutLook(type: string): string {
  return lookOf.get(type.toLowerCase()) ?? 'note';
}

/** The title of a callout that has none of its own. */
export function calloutName(typed: string): string {
  const type = typed.toLowerCase();
  if (type === 'faq' || type === 'tldr') return type.toUpperCase();
  return type.charAt(0).toUpperCase() + type.slice(1).replaceAll('-', ' ');
}
