import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadSettings } from '../../src/config/load.js';
import { offeredSettings } from '../../src/importer/decoding/offered-settings.js';
import { Renaming } from '../../src/importer/planning/Renaming.js';
import { readConfigInc } from '../../src/importer/reading/config-inc.js';
import { Remarks } from '../../src/importer/reporting/Remarks.js';
import { tempDir } from '../support/folders.js';
import { importInto, installation, latin1 } from './installation.js';

function load(yaml: string | undefined, dir = tempDir()) {
  const file = join(dir, 'config.yaml');
  writeFileSync(file, yaml ?? '');
  return loadSettings({ file });
}

const yamlOf = (php: string) =>
  offeredSettings(readConfigInc(php), {
    renaming: new Renaming([]),
    remarks: new Remarks(),
    pictureAt: () => undefined,
    uploadAt: () => undefined,
  }).yaml;

const configInc = String.raw`<?php
class Config {
  function Config() {
    $this->mProp['StartPage'] = 'Help:Start'; // it's the first
    $this->mProp[ "HtmlTitle" ] = 'M${'\xfc'}ller &amp; Sons\' wiki';
    # $this->mProp['HtmlTitle'] = 'hashed out';
    /* $this->mVars['Dead'] = 'commented out'; */
    $this->mProp['AllowedTags'] = '<b><I><b>';
    $this->mProp['CreateTOC'] = FALSE;
    $this->mProp['RemoveCommentsStatic'] = false;
    $this->mProp['ConstructionMessage'] = '<b>Not</b> yet';
    $this->mProp['FooterLine'] = 'Run by <a href="/">us</a><br>since 2004';
    $this->mProp['Language'] = 'de';
    $this->mProp['CacheDays'] = 3;
    $this->mVars['Price'] = "5\$;\n" . 'net\n';
    $this->mVars['Version'] = '1.10';
    $this->mVars['Help'] = '[[Help:Start]]';
    $this->mVars['Today'] = date('Y');
    $this->mVars['Php'] = PHP_VERSION;
    $this->mVars['User'] = "Hello $user";
    $this->mVars['||--'] = '<table><tr><td>';
    $this->mIWiki['wp'] = 'http://en.wikipedia.org/wiki/';
    $this->mIWiki['file'] = 'upload/';
    $this->mIWiki['none'] = '';
  }
}
?>`;

test('settings, variables and InterWiki targets are offered as YAML that loads', async () => {
  const dir = installation({
    'data/Help:Start._pwp_data': '',
    'conf/Config.inc': latin1(configInc),
  });
  const { yaml, skipped } = await importInto(tempDir(), dir, { dryRun: true });
  const settings = await load(yaml);
  expect(settings).toMatchObject({
    title: "Müller & Sons' wiki",
    startPage: 'Help-Start',
    toc: false,
    allowedTags: ['b', 'i'],
    language: 'de',
    footerHtml: 'Run by <a href="/">us</a><br />since 2004',
    export: { keepComments: true, constructionMessage: 'Not yet' },
  });
  expect(settings.variables).toEqual({
    Price: '5$;\nnet\\n',
    Version: '1.10',
    Help: '[[Help-Start|Help:Start]]',
  });
  expect(settings.interwiki).toEqual({ wp: 'http://en.wikipedia.org/wiki/', none: '' });
  expect(Object.fromEntries(skipped)).toEqual({
    'a setting without a counterpart': ["mProp['CacheDays']"],
    'a value that only PHP can tell': ["mVars['Today']", "mVars['Php']", "mVars['User']"],
    'built into the wiki': ["mVars['||--']", "mIWiki['file']"],
  });
});

test.each([
  [`$this->mVars['a'] = 'x'; $this->mVars['a'] = -12;`, -12],
  [`$this->mVars['a'] = 'x'; $this->mVars['a'] .= "\\x41\\101\\d";`, 'xAA\\d'],
  [`if ($this->mVars['a'] == 'y') $this->mVars['a'] = 'x' ?> it's HTML`, 'x'],
  [`$b = <<<END\nit's; here\nEND;\n$this->mVars['a'] = 'x';`, 'x'],
  [`define('A', 'x'); define("B", A . 2); define('B', 'late'); $this->mVars['a'] = B;`, 'x2'],
  [`$this->mVars['a'] = C . '!'; const C = 1.5;`, '1.5!'],
  [`$this->mVars['a'] = 'never closed;`, undefined],
])('%j sets %j', (php, value) => {
  expect([...readConfigInc(php).mVars]).toEqual([['a', value]]);
});

test('ShowInfoLine turns on the line about the page, and FooterLine is never a switch', async () => {
  const of = (key: string) => load(yamlOf(`$this->mProp['${key}'] = TRUE;`));
  expect(await of('ShowInfoLine')).toMatchObject({ pageInfo: true });
  expect(await of('FooterLine')).toMatchObject({ pageInfo: false, footer: '' });
});

test('any text at all is read, and gives YAML that loads', async () => {
  const keys = [
    'HtmlTitle',
    'StartPage',
    'AllowedTags',
    'Language',
    'FooterLine',
    'CalendarEvents',
    'LogoImg',
    '__proto__',
    '',
  ];
  const noise = fc.constantFrom(
    ...'\'"\\;=.#$[]{}<>:&~ \n\0\x85\u2028\ufeffa1',
    ...['/*', '*/', '//', '?>', '<?', '<<<A', 'null', 'TRUE', '$this', '->', 'mVars'],
  );
  const junk = fc.string({ unit: noise, maxLength: 6 });
  const table = fc.constantFrom('mProp', 'mVars', 'mIWiki');
  const entry = fc
    .tuple(table, fc.oneof(fc.constantFrom(...keys), junk), junk)
    .map(([name, key, value]) => `$this->${name}['${key}'] = "${value}";`);
  const dir = tempDir();
  const property = fc.asyncProperty(fc.array(fc.oneof(entry, entry, junk)), async (parts) => {
    await expect(load(yamlOf(parts.join('\n')), dir)).resolves.toHaveProperty('title');
  });
  await fc.assert(property, { seed: 2004, numRuns: 500 });
});

test("a variable's name and value arrive unchanged", async () => {
  const odd = fc.constantFrom('null', '~', '1.10', '', ' a ', 'a\n', '<<', '\ufeff', '\x85');
  const text = fc.oneof(odd, fc.string(), fc.string({ unit: 'binary' }));
  const quoted = (value: string) => `'${value.replace(/['\\]/g, '\\$&')}'`;
  const dir = tempDir();
  const property = fc.asyncProperty(text, text, async (name, value) => {
    fc.pre(!['__proto__', '||', '--'].includes(name));
    const yaml = yamlOf(`$this->mVars[${quoted(name)}] = ${quoted(value)};`);
    expect((await load(yaml, dir)).variables).toEqual({ [name]: value });
  });
  await fc.assert(property, { seed: 2004, numRuns: 300 });
});

// Time that grew with the square of the length would never get through these.
test.each(["'", '"\\', '/*', '<<<A\n', '$this', "$this->mVars['a']==", '?>', '<<< ', '#'])(
  'a megabyte of %j leaves the entry before it intact',
  (piece) => {
    const php = `$this->mVars['a'] = 'x';${piece.repeat(2 ** 20 / piece.length)}`;
    expect([...readConfigInc(php).mVars]).toEqual([['a', 'x']]);
  },
);
