/** Random pages. They are made of pieces of markup, since random characters rarely spell any. */

import fc from 'fast-check';

const seconds = Number(process.env.FUZZ_SECONDS ?? 0);

/** `npm run fuzz` gives each property some seconds, and a new seed. */
export const isLongRun = seconds > 0;

/** Seeded, so that a failure repeats. `FUZZ_RUNS` and `FUZZ_SEED` ask for a longer or other search. */
export const search = {
  seed: Number(process.env.FUZZ_SEED ?? (isLongRun ? Date.now() % 1e9 : 2004)),
  numRuns: Number(process.env.FUZZ_RUNS ?? (isLongRun ? 1e9 : 1000)),
  ...(isLongRun && { interruptAfterTimeLimit: seconds * 1000 }),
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

/** What other tools add to Markdown, and what we add to PWP. */
export const toolPieces = [
  ...words(String.raw`
    $ $$ $x$ \frac{ \def\a#1{ \a #1 \\ \text{ \color{red} \begin{matrix} \end{matrix} \ce{ \char"0 { } ^ ^[ ^id
    # #tag / == : :tada: :material-link: ++ ++tab++ %% ![[ ![[Roses]] ![[Loop]] ![[#a]] ![[Roses#^cut]]
    [[include: bed.png talk.mp4 |100 ]() [[_TOC_]] [[_TOSP_]] [[!tag [[!img [[!meta title= [[!x """ " {#a}
    {.a} {.tabset} {width=1} {{code}} {{/code}} {{math}} {{/math}} {{diagram}} {{/diagram}} {{include:
    {{include:Roses}} {{title: {{tags: {{toc}} {{subpages}} {{todo}} }}`),
  ...[
    '---\na: ',
    '\n---\n',
    '\ntags: ',
    '&a ',
    ' *a',
    '\n$$\n',
    '```math\n',
    '```mermaid\n',
    '\n[TOC]\n',
  ],
  ...[
    '> [!a]- ',
    '\n!!! note\n    ',
    '\n??? tip "a"\n    ',
    '\n=== "a"\n    ',
    '\n::: a\n',
    '\n:::\n',
  ],
  ...['\n:   ', '\n{.is-a}\n', '\n^id\n', ' =1x)', '\n<div markdown>\n', '\n# ', '\n## ', '\n    '],
  ...['\n{{callout:a|b}}\n', '\n{{/callout}}\n', '\n{{tab:a}}\n', '\n{{/tab}}\n', '{{code:js}}\n'],
];

export const tags = words(`
  a b i p br hr h1 h2 div span pre ul ol li dl dt dd table caption tbody tr td th ruby rt rp img
  details summary center font col script style svg math iframe textarea form input
  video audio picture source section figure button`);

const htmlPieces = [
  ...tags.flatMap((tag) => [`<${tag}>`, `</${tag}>`]),
  ...['<a href="', '<a href=/a>', '<img src=', '<b ', '<p/>', '">', '>', ' id="a"', ' class="toc"'],
  ...[
    ' onclick="x()"',
    ' style="top:0"',
    ' title="',
    '<source src=a.mp3>',
    '<source srcset="',
    '<video src="',
    '<iframe src="',
    '<b onclick=x style=a:b class="a right">',
  ],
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
  madeOf(textPieces, toolPieces, toolPieces, markdownPieces),
  madeOf(textPieces, toolPieces, pwpPieces),
  madeOf(textPieces, toolPieces, htmlPieces),
  madeOf(textPieces, pwpPieces, markdownPieces, toolPieces, htmlPieces, unsafePieces),
  fc.string({ unit: 'binary' }),
);
