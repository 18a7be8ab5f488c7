// Chromium reads only the core of MathML, in which a letter has no variants: ℝ must be that character.
// The rest of what it lacks, the style sheet makes up for.

interface Alphabet {
  /** Where Unicode has its capital A. The small letters follow the capitals. */
  readonly start: number;
  /** The letters that Unicode had before, each after the plain one. */
  readonly older: string;
}

const alphabets: Partial<Record<string, Alphabet>> = {
  bold: { start: 0x1d400, older: '' },
  'bold-italic': { start: 0x1d468, older: '' },
  script: { start: 0x1d49c, older: 'BℬEℰFℱHℋIℐLℒMℳRℛeℯgℊoℴ' },
  fraktur: { start: 0x1d504, older: 'CℭHℌIℑRℜZℨ' },
  'double-struck': { start: 0x1d538, older: 'CℂHℍNℕPℙQℚRℝZℤ' },
  'sans-serif': { start: 0x1d5a0, older: '' },
  monospace: { start: 0x1d670, older: '' },
};

const letterWithVariant = /<mi mathvariant="([a-z-]+)">([A-Za-z])<\/mi>/g;

/** Fonts can stretch only the combining forms of these. */
const stretching: Partial<Record<string, string>> = { '^': '\u0302', '~': '\u0303' };
const wideAccent = /(<mo stretchy="true">)([~^])(?=<\/mo><\/mover>)/g;

/** KaTeX's MathML, as every browser shows it and as our content security policy allows it. */
export function forBrowsers(katexHtml: string): string {
  return katexHtml
    .slice(katexHtml.indexOf('<math'), -'</span>'.length)
    .replace(/ style="[^"]*"/g, '')
    .replace(wideAccent, (_, start: string, sign: string) => start + (stretching[sign] ?? sign))
    .replace(
      /<mo>\u2061<\/mo>(?=<m[in]|<mrow><m[in]|<mfrac|<msu)/g,
      '<mo rspace="0.1667em">\u2061</mo>',
    )
    .replaceAll('<mo stretchy="true">‾</mo>', '<mspace class="bar-line"></mspace>')
    .replace(letterWithVariant, (whole, variant: string, letter: string) => {
      const alphabet = alphabets[variant];
      return alphabet ? `<mi>${letterIn(alphabet, letter)}</mi>` : whole;
    });
}

function letterIn({ start, older }: Alphabet, letter: string): string {
  if (older.includes(letter)) return older.charAt(older.indexOf(letter) + 1);
  const code = letter.charCodeAt(0);
  return String.fromCodePoint(start + (code < 97 ? code - 65 : code - 97 + 26));
}
