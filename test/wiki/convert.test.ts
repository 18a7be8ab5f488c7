import { expect, test } from 'vitest';
import type { Client } from '../support/Client.js';
import { formOf } from '../support/html.js';
import { serve } from '../support/serve.js';

const convert = async (web: Client, text: string, from: string, to: string, page = '') =>
  (await web.api('POST', 'convert', { text, from, to, page })).json;

const wordItem = (level: number, bullet: string, text: string) =>
  `<p class=MsoListParagraph style='text-indent:-.25in;mso-list:l0 level${level} lfo1'><![if !supportLists]><span
  style='font-family:Symbol'><span style='mso-list:Ignore'>${bullet}<span>&nbsp;&nbsp; </span></span></span><![endif]>${text}<o:p></o:p></p>\r\n`;
const docsSpan = (style: string, text: string) =>
  `<span style="font-family:Arial;font-weight:400;text-decoration:none;${style}">${text}</span>`;
const docsItem = (level: number, text: string, more = '') =>
  `<li aria-level="${level}" ${more}><p role="presentation">${docsSpan('', text)}</p></li>`;

const pasted = {
  Word: [
    `<html><head><style>p { color: red }</style><!--[if gte mso 9]><xml><w:View>Normal</w:View></xml><![endif]--></head>
    <body><!--StartFragment--><h1>Plan<o:p></o:p></h1><p class=MsoNormal>Be <b>bold </b>and
    <i>quick</i>.<o:p>&nbsp;</o:p></p><p class=MsoNormal><o:p>&nbsp;</o:p></p>
    ${wordItem(1, '·', 'One')}${wordItem(2, 'o', 'Inner')}${wordItem(2, 'o', 'More')}${wordItem(1, '·', 'Two')}
    <p>Then</p>${wordItem(1, '1.', 'First')}${wordItem(1, '2.', 'Second')}
    <table class=MsoTableGrid><tr><td><p><b>Who</b></p></td><td><p><b>When</b></p></td></tr>
    <tr><td><p>Ann</p><p>Bob</p></td><td><p>a|b</p></td></tr></table></body></html>`,
    '# Plan\n\nBe **bold** and _quick_.\n\n- One\n  - Inner\n  - More\n- Two\n\nThen\n\n1. First\n2. Second\n\n' +
      '| Who | When |\n| --- | --- |\n| Ann<br>Bob | a\\|b |\n',
  ],
  'Google Docs': [
    `<meta charset="utf-8"><b style="font-weight:normal;" id="docs-internal-guid-1"><h2>${docsSpan('', 'Notes')}</h2>
    <p>${docsSpan('font-weight:700', 'Bold')}${docsSpan('', ', ')}${docsSpan('font-style:italic', 'slanted')}${docsSpan('', ' and ')}<a
    href="https://www.google.com/url?q=https://example.com/a%3Fb%3D1&amp;sa=D">${docsSpan('text-decoration:underline', 'linked')}</a></p><br>
    <ul>${docsItem(1, 'One')}<ul>${docsItem(2, 'Inner')}</ul>${docsItem(1, 'Two')}</ul>
    <p>${docsSpan("font-family:'Courier New'", 'if (a)')}</p><p>${docsSpan("font-family:'Courier New'", '&nbsp;&nbsp;b()')}</p>
    <ul>${docsItem(1, 'Call', 'role="checkbox" aria-checked="true"')}</ul></b>`,
    '## Notes\n\n**Bold**, _slanted_ and [linked](https://example.com/a?b=1)\n\n- One\n  - Inner\n- Two\n\n' +
      '```\nif (a)\n  b()\n```\n\n- [x] Call\n',
  ],
  Confluence: [
    `<div class="confluence-information-macro confluence-information-macro-note"><p class="title">Mind</p>
    <div class="confluence-information-macro-body"><p>The gap <img class="emoticon" alt="(smile)" src="/a.svg"></p></div></div>
    <div class="code panel"><pre class="syntaxhighlighter-pre" data-syntaxhighlighter-params="brush: java; gutter: false">int a;\n</pre></div>
    <ul class="inline-task-list"><li class="checked" data-inline-task-id="1">Done</li><li data-inline-task-id="2">Open</li></ul>`,
    '> [!warning] Mind\n> The gap (smile)\n\n```java\nint a;\n```\n\n- [x] Done\n- [ ] Open\n',
  ],
  'a web page': [
    `<h2 style="font-weight: 600"><a href="#use" class="headerlink">¶</a>Use</h2><script>alert(1)</script>
    <p>Run <code>a *b*</code>, see https://example.com/x. <a href="javascript:alert(1)">Not</a> *this* or [[that]].
    <img src="https://example.com/a.png" alt="A"> <span class="katex"><math><annotation>x^2</annotation></math><span class="katex-html">x2</span></span></p>
    <blockquote><p>Said</p></blockquote><pre><code class="language-sh"><span>ls</span>\n  -l</code></pre>`,
    '## Use\n\nRun `a *b*`, see <https://example.com/x>. Not \\*this\\* or \\[\\[that\\]\\]. ![A](https://example.com/a.png) $`x^2`$\n\n' +
      '> Said\n\n```sh\nls\n  -l\n```\n',
  ],
  'a chat': [
    '<div style="white-space:pre-wrap">one\ntwo\n\nthree</div><span style="display:block">a</span><span style="display:block">b</span>',
    'one\\\ntwo\n\nthree\n\na\n\nb\n',
  ],
  'a mail': [
    '<table><tr><td><table><tr><td><h1>News</h1></td><td><iframe src="https://e.com/v"></iframe></td></tr></table></td><td>Side</td></tr></table>',
    '# News\n\nhttps://e.com/v\n\nSide\n',
  ],
  'the middle of a list': ['<li>a</li><li>b</li>', '- a\n- b\n'],
  'one cell': ['<table><tr><td>12</td></tr></table>', '12\n'],
};

test.each(Object.entries(pasted))('HTML from %s keeps its structure', async (_, [html, md]) => {
  const { web } = await serve({ 'A.md': '' });
  expect(await convert(web, html, 'html', 'md')).toEqual({ text: md, losses: [] });
  const pwp = await convert(web, html, 'html', 'pwp');
  expect(await convert(web, pwp.text, 'pwp', 'md')).toEqual({ text: md, losses: [] });
});

test('text gets no escape that it does not need', async () => {
  const { web } = await serve({ 'A.md': '' });
  const md = '**Note**: snake_case, and/or 2 * 3 (C++) cost $5.\n\n_So_. Next\nline\\\nbroken\n';
  const pwp =
    '++Note++: snake_case, and/or 2 * 3 (C++) cost $5.\n\n//So//. Next\nline -_\nbroken\n';
  expect((await convert(web, md, 'md', 'pwp')).text).toBe(pwp);
  expect((await convert(web, pwp, 'pwp', 'md')).text).toBe(md);
});

test('what cannot be carried over is named, and what is too much is refused', async () => {
  const { web, repo } = await serve({ 'A.md': '' }, { variables: { Room: '12' } });
  const { head } = repo;
  const lossesOf = async (...given: [string, string, string]) =>
    (await convert(web, ...given)).losses.join();
  expect(await lossesOf('a[^1]\n\n[^1]: b', 'md', 'pwp')).toContain('Footnotes');
  expect(await lossesOf('In {{Room}}', 'pwp', 'md')).toContain('“Room”');
  expect(await lossesOf('<img src="data:image/png;base64,AA">', 'html', 'md')).toContain('picture');
  const wide = `<table><tr>${'<td>a'.repeat(5000)}${'<tr><td>b'.repeat(5000)}`;
  for (const text of ['a'.repeat(2_200_000), '<div>'.repeat(100_000), wide]) {
    expect((await convert(web, text, 'html', 'md')).error.code).toBe('too_large');
  }
  expect((await convert(web, 'a', 'md', 'html')).error.code).toBe('bad_request');
  expect(repo.head).toBe(head);
});

test('a page switches its markup in one commit, with its history, links and comments', async () => {
  const text =
    '---\ntitle: The plan\ntags: [late spring]\n---\n\n## Next steps\n\n<!--(+)-->\n' +
    '- [x] See [them](Goals.md#why) and [above](#next-steps)\n\n![Map](../files/map.png) ![](img/a.png)\n';
  const { web, repo } = await serve({
    'Team/Plan.md': text,
    'Team/Goals.md': '# Why\n\n[Plan](Plan.md#next-steps) [[Plan]]',
    'Goals.md': 'Others',
    'files/map.png': '',
    'Team/img/a.png': '',
  });
  const targets = async (name: string) =>
    (await web.page(name)).html
      .toLowerCase()
      .replaceAll('_', '-')
      .match(/(?:href|src)="[^"]*/g);
  const before = [await targets('Team/Plan'), await targets('Team/Goals')];
  const screen = await web.get('markup/Team/Plan');
  expect(screen.text).toContain('Nothing is lost');
  expect((await web.post('markup/Team/Plan', formOf(screen.text))).status).toBe(303);

  expect(repo.read('Team/Plan.pwp').toString()).toBe(
    '{{title: The plan}}\n\n{{tags: late spring}}\n\n== Next steps\n\n!--(+)--!\n' +
      '* {{done}} See [[Team/Goals#why|them]] and [[#Next_steps|above]]\n\n[{file|map.png|Map}] {{include:img/a.png}}\n',
  );
  expect([await targets('Team/Plan'), await targets('Team/Goals')]).toEqual(before);
  expect([repo.log().length, (await web.history('Team/Plan')).length]).toEqual([2, 2]);
  expect([await web.trash(), repo.status]).toEqual([[], '']);
  expect((await web.post('markup/Team/Plan', formOf(screen.text))).status).toBe(303);
  expect(repo.log().length).toBe(2);
});

test('a switch never takes an unseen edit along, and an edit begun before it is converted', async () => {
  const { web, repo } = await serve({ 'A.pwp': '= Top\n\nOne\n\nTwo\n' });
  const seen = formOf((await web.get('markup/A')).text);
  const base = await web.save('A', '= Top\n\nOne\n\n++Two++\n');
  expect((await web.post('markup/A', seen)).status).toBe(409);
  await web.api('POST', 'markup/A', { to: 'md' });
  await web.put('A', { base, text: '= Top\n\n//One//\n\n++Two++\n' });
  expect(repo.read('A.md').toString()).toBe('# Top\n\n_One_\n\n**Two**\n');
});

test('converting keeps includes in cells, commas in aliases, last fields, labels and captions', async () => {
  const { web } = await serve({ 'Other.md': 'a', 'a.mp4': '' });
  for (const [text, from, to, kept] of [
    ['|| {{include:Other}} || b ||', 'pwp', 'md', 'Other'],
    ['---\naliases: ["Smith, John"]\n---\n', 'md', 'pwp', '{{aliases: Smith&#44; John}}'],
    ['---\ntitle: a\nauthor: b\n---', 'md', 'pwp', 'author: b'],
    ['![A talk](a.mp4)', 'md', 'pwp', 'A talk'],
    ['<table><caption>Cap</caption><tr><td>one</td></tr></table>', 'html', 'md', 'Cap\n\none'],
  ]) {
    expect.soft((await convert(web, text, from, to)).text).toContain(kept);
  }
});
