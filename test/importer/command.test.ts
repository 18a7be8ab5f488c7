import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pwp } from '../support/cli.js';
import { tempDir, writeFiles } from '../support/folders.js';
import { installation } from './installation.js';

const files = {
  'data/A:B._pwp_data': 'text',
  'data/stray': '',
  'conf/Config.inc': "<?php $this->mProp['HtmlTitle'] = 'Old wiki';",
};

test('a dry run, an import and a second import each say what they did', async () => {
  const [dir, cwd] = [installation(files), tempDir()];
  const dry = await pwp(['import', dir, '--dry-run'], { cwd });
  expect(dry.out).toContain('Would import 1 page');
  expect(readdirSync(cwd)).toEqual([]);

  const first = await pwp(['import', dir], { cwd });
  expect(first.status).toBe(0);
  expect(first.out).toContain('  A:B -> A-B\n');
  expect(first.out).toContain('  data/stray\n');
  expect(first.out).toMatch(
    /\nImported 1 page, 0 uploads and 0 erased items, with 1 revision\. Renamed 1, skipped 1\.\n$/,
  );
  expect(readFileSync(join(cwd, 'config.yaml'), 'utf8')).toBe('title: Old wiki\n');

  writeFiles(cwd, { 'config.yaml': 'title: Mine\n' });
  const second = await pwp(['import', dir], { cwd });
  expect(second.out).toContain('title: Old wiki');
  expect(second.out).toContain('Nothing new to import');
  expect(readFileSync(join(cwd, 'config.yaml'), 'utf8')).toBe('title: Mine\n');
});

test.each([
  ['data', /^pwp: data is not a PWP installation: .*\n$/],
  ['nowhere', /^pwp: Cannot read nowhere: it is not there\..*\n$/],
])('importing %s fails with one line', async (dir, message) => {
  const cwd = writeFiles(tempDir(), { 'data/data/table.csv': '' });
  const result = await pwp(['import', dir], { cwd });
  expect(result).toEqual({ status: 1, out: '', err: expect.stringMatching(message) });
  expect(readdirSync(cwd)).toEqual(['data']);
});
