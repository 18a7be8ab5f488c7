import { describe, expect, test } from 'vitest';

import { identify, sourceFrom } from '../../src/catalog/identity.js';
import { outline } from '../../src/markup/index.js';
import { wikiOf } from '../markup/wiki.js';

/** Where the first link of a text leads from a page, among some files. */
function target(text: string, files: string[] | Record<string, string>, on = 'garden/Spring.md') {
  const texts = Array.isArray(files) ? Object.fromEntries(files.map((path) => [path, ''])) : files;
  const source = sourceFrom({ ...identify(on)!, path: on }, text);
  const to = wikiOf({ ...texts, [on]: text }).resolver.resolve(
    outline(source).links[0].readings,
    source,
  );
  if (to.kind === 'file') return to.file.path + (to.rivals.length > 0 ? ' (ambiguous)' : '');
  if (to.kind === 'list') return `list of ${to.folder}`;
  return to.kind === 'screen' ? 'screen' : `wants ${to.wanted?.name}`;
}

/** Each file is found when all those before it are gone. */
function expectOrder(text: string, on: string, order: string[]) {
  const found = order.map((_, at) => target(text, order.slice(at), on).replace(' (ambiguous)', ''));
  expect(found).toEqual(order);
}

describe('a name', () => {
  const anywhere = ['a/b/c/X.md', 'a/b/d/e/X.md', 'a/z/X.md', 'y/X.md', 'z/X.md', 'q/r/X.md'];

  test.each(['md', 'pwp'])(
    'in %s is tried from the root, then upwards, then the nearest anywhere',
    (format) => {
      expectOrder('[[X]]', `a/b/Page.${format}`, ['X.md', 'a/b/X.md', 'a/X.md', ...anywhere, 'X']);
    },
  );

  test("in ikiwiki is tried among the page's own first, and at the root last", () => {
    expectOrder('[[X]]', 'a/b/Page.mdwn', [
      'a/b/Page/X.mdwn',
      'a/b/X.md',
      'a/X.md',
      'X.md',
      'y/X.md',
    ]);
    expect(target('[[A|B]]', ['A.md', 'B.md'], 'Page.mdwn')).toBe('B.md');
  });

  test("of a picture is tried in the page's folder first", () => {
    expectOrder('![[x.png]]', 'a/b/Page.md', ['a/b/x.png', 'x.png', 'a/x.png', 'files/x.png']);
  });

  test("of a folder means the folder's page, else its list", () => {
    expectOrder('[x](G/)', 'Page.md', ['G.md', 'G/index.md', 'G/README.md']);
    expectOrder('[[G]]', 'Page.md', ['G.md', 'G/index.md', 'G/README.md', 'a/G/index.md']);
    expect([target('[x](g/)', ['garden/G/a/B.md']), target('[[G]]', ['G/B.md'])]).toEqual([
      'list of garden/G',
      'wants G',
    ]);
  });

  test('may be an alias, or else a title', () => {
    const files = { 'A.md': '---\ntitle: X\n---\n', 'B.md': '---\naliases: [x]\n---\n' };
    expect(target('[[X]]', { ...files, 'far/X.md': '' })).toBe('far/X.md');
    expect(target('[[X]]', files)).toBe('B.md');
    expect(target('[[X]]', { 'A.md': files['A.md'] })).toBe('A.md');
    // On GitHub the first field is a label, which may well be some page's title.
    expect(target('[[X|C]]', { ...files, 'C.md': '' })).toBe('C.md');
  });

  test('is ambiguous only where nothing but nearness decides', () => {
    expect(target('[[X]]', ['a/X.md', 'b/X.md'])).toBe('a/X.md (ambiguous)');
    expect(target('[[X]]', ['garden/X.md', 'b/X.md'])).toBe('garden/X.md');
    expect(target('[[b/X]]', ['a/b/X.md', 'c/X.md', 'ab/X.md'])).toBe('a/b/X.md');
  });
});

test.each([
  ['[[beds/Roses]]', 'plants/beds/Roses.md'],
  ['[[roses.md]]', 'plants/beds/Roses.md'],
  ['[[./Tools]]', 'garden/Tools.md'],
  ['[[../Home]]', 'Home.md'],
  ['[[/Home]]', 'Home.md'],
  ['[[/Tools]]', 'wants Tools'],
  ['[[kit.zip]]', 'shed/kit.zip'],
  ['[x](Home)', 'Home.md'],
  ['[x](./Roses)', 'plants/beds/Roses.md'],
  ['[x](Tools.html)', 'garden/Tools.md'],
  ['![x](uploads/1f/a.png)', 'uploads/1f/a.png'],
  ['[x](/en/plants/beds/roses)', 'plants/beds/Roses.md'],
  ['[x](/de/Home)', 'wants de/Home'],
  ['[x](../Tools)', 'garden/Tools.md'],
  ['[x](../Roses)', 'wants Roses'],
  ['[x](Gone.md)', 'wants garden/Gone'],
  ['[x](../../../up)', 'wants undefined'],
  ['[x](/team/repo/-/wikis/garden/Tools)', 'garden/Tools.md'],
  ['[x](../wiki/Home)', 'Home.md'],
  ['[x](/raw/shed/kit.zip)', 'shed/kit.zip'],
  ['[x](/history/Home)', 'screen'],
  ['![x](/.attachments/a%20b.png)', '.attachments/a%20b.png'],
  ['![x](<../.gitbook/assets/a (1).png>)', '.gitbook/assets/a (1).png'],
  ['[[Two-factor]]', 'Two%2Dfactor.md'],
  ['[x](/Two%2Dfactor)', 'Two%2Dfactor.md'],
  ['[x](/Two%252Dfactor)', 'Two%2Dfactor.md'],
  ['[[Café]]', 'Caf%C3%A9.md'],
  ['[[May talk]]', 'May+talk.-.md'],
  ['[[Why not?]]', 'why_not__63__.mdwn'],
  ['[x](Plan:-Spring)', 'Plan:-Spring.md'],
  ['[[.NET Guide]]', '.NET-Guide.md'],
  ['[x](Twin.md)', 'Twin.md'],
  ['[[Twin]]', 'Twin.pwp'],
  ['[[Old]]', 'Old.md'],
])('%s leads to %s', (text, expected) => {
  const files = `Home.md|Twin.md|Twin.pwp|Old.md|Old.mdwn|garden/Tools.md|plants/beds/Roses.md|shed/kit.zip|de/Start.md
    uploads/1f/a.png|.attachments/a%20b.png|.gitbook/assets/a (1).png|Two%2Dfactor.md|Caf%C3%A9.md|May+talk.-.md
    why_not__63__.mdwn|Plan:-Spring.md|.NET-Guide.md`;
  expect(target(text, files.split(/\||\n +/))).toBe(expected);
});
