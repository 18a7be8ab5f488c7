// Bundles what browsers load, from src/browser/ into dist/static/.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

const outdir = 'dist/static';
const notices = 'editor.licences.txt';
const options = {
  outdir,
  bundle: true,
  minify: true,
  format: 'esm',
  target: ['chrome111', 'firefox121', 'safari16.4'],
  entryNames: '[name]',
  logLevel: 'warning',
};

export function bundle() {
  buildSync({
    ...options,
    entryPoints: ['wiki.ts', 'styles/wiki.css', 'styles/editor.css'].map(
      (file) => `src/browser/${file}`,
    ),
  });
  const { metafile } = buildSync({
    ...options,
    entryPoints: ['src/browser/editor.ts'],
    banner: { js: `/*! The licences of the packages in this file are in ${notices}. */` },
    metafile: true,
  });
  writeFileSync(join(outdir, notices), packagesIn(metafile).map(noticeOf).join('\n\n'));
}

/** The folders of the packages that have code in a bundle. */
function packagesIn({ outputs }) {
  const folders = Object.values(outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([file]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  return [...new Set(folders)].sort();
}

function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  if (!file) throw new Error(`${name} has no licence file, so it cannot be bundled.`);
  return `${name} ${version}\n\n${readFileSync(join(folder, file), 'utf8')}`;
}
