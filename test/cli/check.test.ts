import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { pwp } from '../support/cli.js';

test('check reads the working tree of a clone, and names file and line', async () => {
  const repo = Checkout.init({ 'Gone.pwp': '', 'B.md': '# Here', '.gitignore': 'ignored*' });
  repo.write({
    'Gone.pwp': null,
    'files/new.png': '',
    'ignored.pwp': '[[Nowhere]]',
    'A.pwp': Buffer.from(
      '\ufeff[[b#here]] [{file|new.png}] {{Known}}\r\n[[Gone]]\r\n[[B#there]] [[#none]]\r\n[{file|x.png}]\r\n{{V}} [{w|x}] !-[[No]]-!',
      'utf16le',
    ),
    'Team/C.md': '[ok](../A) [text](not a link)\n\n![](c.png)',
  });
  expect(await pwp(['check'], { cwd: repo.dir, env: { PWP_VARIABLES: '{Known: x}' } })).toEqual({
    status: 1,
    err: '',
    out: `A.pwp:2: broken link: there is no page "Gone"
A.pwp:3: broken anchor: "B" has no #there
A.pwp:3: broken anchor: this page has no #none
A.pwp:4: missing upload "files/x.png"
A.pwp:5: undefined variable "V"
A.pwp:5: undefined InterWiki target "w"
Team/C.md:3: missing file "Team/c.png"
`,
  });
  expect(existsSync(join(repo.dir, '.git/pwp'))).toBe(false);
});

test('a sound wiki passes in silence, and a missing one does not pass', async () => {
  const repo = Checkout.init({ 'A.pwp': '[[A#top]]' });
  expect(await pwp(['check', '--repo', repo.dir])).toEqual({ status: 0, out: '', err: '' });
  expect(await pwp(['check'])).toMatchObject({
    status: 1,
    err: expect.stringContaining('There is no folder'),
  });
});
