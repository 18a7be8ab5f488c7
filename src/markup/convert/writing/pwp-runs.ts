/** A passage in PWP markup. */

import { hasKnownScheme, percentDecode, percentEncode } from '../../../links/addresses.js';
import { isImage, mediumOf } from '../../../links/endings.js';
import { bracketedName } from '../../../links/spell.js';
import { escapedPwp } from '../../writing/spelling.js';
import {
  words,
  type Aim,
  type Conversion,
  type LinkRun,
  type MediaRun,
  type Run,
  type Style,
} from '../model.js';
import { isGap } from '../reading/tidy.js';
import { anchorInBrackets, nameFor, uploadIn } from './names.js';
import { leadOf, withMarkers, type Care, type Manner, type Spelling } from './Passages.js';

const markers: Partial<Record<Style, string>> = {
  strong: '++',
  em: '//',
  del: '--',
  u: '__',
  sup: '^',
  sub: '^^',
};

/** These could pair with something in another passage, or depend on the line above. */
const reachesOut = String.raw`!-|%%|\{\{|^\.`;

const likelyMarkup = [
  String.raw`(?<![\p{L}\p{N} ])[+/_]|(?<![\p{L}\p{N}])[+/_](?! )|--|-_|''|[\^[\]|<{]|:\S`,
  String.raw`^[*#;:=~!,]|[!=]$`,
].join('|');

/** A whole word is easier to read in an escape than a sign alone. */
const riskIn: Record<Exclude<Care, 'all'>, RegExp> = {
  none: new RegExp(reachesOut, 'u'),
  some: new RegExp(`${reachesOut}|${likelyMarkup}`, 'u'),
};

/** PWP lacks highlights, keys and tooltips, and knows a picture only by its ending. */
export const pwpSpelling: Spelling = {
  fit: (runs, conversion) => runs.flatMap((run) => fitted(run, conversion, false)),
  write: written,
};

/** A link's target in double brackets, or in an include. */
export function pwpTargetFor(aim: Aim, conversion: Conversion): string {
  if (aim.kind === 'wiki') {
    return nameFor(aim, 'pwp-name', conversion) + anchorInBrackets(aim.anchor, '_');
  }
  return aim.href.startsWith('#')
    ? anchorInBrackets(percentDecode(aim.href.slice(1)), '_')
    : aim.href.replace(/[[\]]|!(?=-)/g, percentEncode);
}

function fitted(run: Run, conversion: Conversion, inLink: boolean): Run | Run[] {
  const { losses } = conversion;
  if (run.styles.includes('mark')) losses.add('Highlighted words become plain.');
  if ('tip' in run && run.tip) losses.add('The tooltips of links and pictures are left out.');
  const styles = run.styles.filter((style) => markers[style]);
  if (run.kind === 'text' && run.styles.includes('kbd') && !isGap(run)) {
    return { ...run, kind: 'code', styles };
  }
  if (run.kind === 'link') {
    const label = run.label.flatMap((each) => fitted(each, conversion, true));
    const href = run.aim.kind === 'address' ? run.aim.href : '/';
    if (hasKnownScheme(href) || !/^[^/?#]*:|^\?|^$/.test(href)) return { ...run, label, styles };
    losses.add(`The link to “${href.slice(0, 60)}” becomes text.`);
    return label;
  }
  if (run.kind !== 'media') return { ...run, styles };

  const { aim, alt } = run;
  if (mediumOf(aim.kind === 'wiki' ? aim.typed.text : aim.href)) return { ...run, styles };
  losses.add('A picture whose address has no ending such as .png becomes a link.');
  const label = words(alt.trim() || 'Picture');
  return inLink ? { ...label, styles } : { kind: 'link', aim, label: [label], styles };
}

function written(runs: readonly Run[], manner: Manner): string {
  /** A marker cannot touch a word from outside, but it can touch an escape. */
  const opensBeside = (run: Run, other: Run | undefined): boolean =>
    other !== undefined &&
    !isGap(other) &&
    other.styles.some((style) => !style.startsWith('su') && !run.styles.includes(style));
  return withMarkers(
    runs,
    (run, at) => {
      if (run.kind !== 'text') return writtenRun(run, manner);
      const [atStart, atEnd] = [opensBeside(run, runs[at - 1]), opensBeside(run, runs[at + 1])];
      return escaped(run.text, manner, { lead: leadOf(runs, at), atStart, atEnd });
    },
    (style) => {
      const marker = style === 'em' && manner.care === 'all' ? "''" : (markers[style] ?? '');
      return [marker, marker];
    },
  );
}

function escaped(
  given: string,
  manner: Manner,
  { lead = '', atStart = false, atEnd = false } = {},
): string {
  const { care, hasLines } = manner;
  const text = hasLines && care !== 'all' ? given : given.replaceAll('\n', ' ');
  // It could find its partner in the next cell, or in a term's meaning.
  const leavesBracketOpen =
    text.split('[').length > text.split(']').length ||
    text.lastIndexOf('[') > text.lastIndexOf(']');
  return text.replace(/\S+/g, (word, at: number) => {
    const touches =
      (atStart && at === 0 && /^[\p{L}\p{N}]/u.test(word)) ||
      (atEnd && at + word.length === text.length && /[\p{L}\p{N}\p{M}]$/u.test(word));
    if (touches || (leavesBracketOpen && word.includes('['))) return escapedPwp(word);
    if (care === 'all') return word.replace(/[!-'*-/:-@[-`{-~]+/g, escapedPwp);
    const before = at === 0 ? lead : text.charAt(at - 1).replace('\n', '');
    const isLast = at + word.length === text.length;
    const inPlace = before + word + (isLast ? '' : ' ');
    return riskIn[care].test(inPlace) ? escapedPwp(word) : word;
  });
}

function writtenRun(run: Run, manner: Manner): string {
  switch (run.kind) {
    case 'text':
      return escaped(run.text, manner);
    case 'code':
      return `{{code}}${run.text}{{/code}}`;
    case 'tag':
      return `{{tags: ${run.text}}}`;
    case 'break':
      return manner.hasLines && manner.care !== 'all' ? ' -_\n' : ' -_ ';
    case 'maths':
      return `{{math}}${run.isDisplayed ? '\n' : ''}${run.text}{{/math}}`;
    case 'link':
      return link(run, manner);
    case 'media':
      return media(run, manner);
  }
}

function link({ aim, label }: LinkRun, manner: Manner): string {
  const words = written(label, { ...manner, hasLines: false });
  const upload = aim.kind === 'wiki' ? uploadIn(aim) : undefined;
  if (upload !== undefined) {
    return `[${isImage(upload) ? '-' : ''}{file|${bracketedName(upload)}|${words}}]`;
  }
  const target = pwpTargetFor(aim, manner.conversion);
  const [only] = label;
  const isOwn = label.length === 1 && only?.kind === 'text' && only.styles.length === 0;
  const isNamed = (name = ''): boolean => isOwn && only.text === name;
  if (aim.kind === 'wiki' || aim.href.startsWith('#')) {
    const name = target || '#top';
    return isNamed(name.split('#')[0]) ? `[[${name}]]` : `[[${name}|${words}]]`;
  }
  const plain =
    (isImage(target) ? '-' : '') + (/^[^?#]*[/:.]/.test(target) ? target : `./${target}`);
  if (!isNamed(plain)) return `[${plain}|${words}]`;
  return manner.care === 'none' ? plain : `[${plain}]`;
}

function media({ aim, alt, size }: MediaRun, manner: Manner): string {
  const upload = aim.kind === 'wiki' ? uploadIn(aim) : undefined;
  const target = pwpTargetFor(aim, manner.conversion);
  const label = alt.trim() && `|${escaped(alt.trim(), { ...manner, care: 'some' })}`;
  if (size === '' && isImage(upload ?? '')) {
    return `[{file|${bracketedName(upload ?? '')}${label}}]`;
  }
  const isLocal = aim.kind === 'address' && !aim.href.includes('//');
  if (aim.kind === 'address' && isImage(target) && (size === '' || isLocal)) {
    return `[${target}${label}]`;
  }
  const words = alt.replace(/[{}|]|!-|%%/g, ' ').trim();
  return `{{include:${[target, size, words].filter(Boolean).join('|')}}}`;
}
