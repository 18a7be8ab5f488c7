/** Random pages. They are made of pieces of markup, since random characters rarely spell any. */

import fc from 'fast-check';

/** Seeded, so that a failure repeats. `FUZZ_RUNS` and `FUZZ_SEED` ask for a longer or other search. */
export const search = {
  seed: Number(process.env.FUZZ_SEED ?? 2004),
  numRuns: Number(process.env.FUZZ_RUNS ?? 1000),
};

const words = (list: string) => list.trim().split(/\s+/);

export const textPieces = ['a', 'Home', 'é', '字', '😀', '1', ' ', ' ', '\t', '\n', '\n', '\n\n'];

export const pwpPieces = words(`
  + ++ / // _ __ '' ''' ''''' -- ^ ^^ -_ ---- = == : :: ~ ~~ . * # ; , ! !? !- -! !-- --! !--(+)--!
  [ ] [[ ]] [{ }] [- | || ||- -|| ||-- --|| {{ }} {v: } {{||--}} {{||}} {{--}} {{--||}} {{Menu}}
  {{Badge}} {{Icon}} [[Home]] [{file| [{wp| [upload/ upload/ pic.png %% % %20 http://a.b/ mailto:`);

export const markdownPieces = [
  ...words(`
    * ** _ __ ~~ \` \`\` \`\`\` \`\`\`js \\ [ ] ( ) ![ ]( ][ ]: [[ ]] [a] [a](Home) ../ | < > & ; &amp; &#0;
    &#xFDD0; &#x1F; " ' --- === www.a.b a@b.cd http://a.b <!-- -->`),
  ...[
    '# ',
    '> ',
    '- ',
    '1. ',
    '    ',
    '- [x] ',
    '> [!NOTE]\n',
    '[^a]',
    '\n[^a]: ',
    '\n|-|-|\n',
    '\n[a]: ',
  ],
];

export const tags = words(`
  a b i p br hr h1 h2 div span pre ul ol li dl dt dd table caption tbody tr td th ruby rt rp img
  details summary center font col script style svg math iframe textarea form input`);

const htmlPieces = [
  ...tags.flatMap((tag) => [`<${tag}>`, `</${tag}>`]),
  ...['<a href="', '<a href=/a>', '<img src=', '<b ', '<p/>', '">', '>', ' id="a"', ' class="toc"'],
  ...[' onclick="x()"', ' style="top:0"', ' title="', '<b onclick=x style=a:b class="a right">'],
];

const unsafePieces = [
  ...[
    'javascript:x',
    'JaVa\tScript:x',
    'javascript&colon;x',
    '&#106;avascript:x',
    'data:a/b,c.png',
  ],
  ...['vbscript:x', '\0', '\r', '\u0001', '\uD800', '\uFDD0', '\uFDD00\uFDD1', '\uFDD2', '\u2028'],
];

/** Text made of up to 40 pieces, with each list as likely as any other. */
export function madeOf(...lists: readonly string[][]): fc.Arbitrary<string> {
  const piece = fc.oneof(...lists.map((list) => fc.constantFrom(...list)));
  return fc.array(piece, { maxLength: 40, size: 'max' }).map((pieces) => pieces.join(''));
}

export const anyPage = fc.oneof(
  madeOf(textPieces, pwpPieces),
  madeOf(textPieces, markdownPieces),
  madeOf(textPieces, htmlPieces, htmlPieces),
  madeOf(textPieces, pwpPieces, markdownPieces, htmlPieces, unsafePieces),
  fc.string({ unit: 'binary' }),
);
