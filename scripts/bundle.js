// Bundles what browsers load, from src/browser/ into dist/static/; and the program itself.
import { createHash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

const outdir = 'dist/static';
const mathsFont = 'node_modules/@fontsource/stix-two-math';
const options = {
  outdir,
  bundle: true,
  minify: true,
  format: 'esm',
  target: ['chrome111', 'firefox121', 'safari16.4'],
  entryNames: '[name]',
  external: ['maths.woff2'],
  logLevel: 'warning',
};

export function bundle() {
  joinProgram();
  bundleForBrowsers();
}

/** Finding and loading hundreds of files would be a third of a start. */
function joinProgram() {
  buildSync({
    entryPoints: ['src/cli/program.ts', 'src/cli/server.ts'],
    outdir: 'dist/joined',
    ...{ bundle: true, splitting: true, packages: 'external' },
    ...{ format: 'esm', platform: 'node', target: 'node20.19', logLevel: 'warning' },
  });
}

function bundleForBrowsers() {
  buildSync({
    ...options,
    entryPoints: ['wiki.ts', 'styles/wiki.css', 'styles/editor.css'].map(
      (file) => `src/browser/${file}`,
    ),
  });
  buildWithPackages('editor', 'esm');
  // A page that is opened from a disk can load no module.
  buildSync({ ...options, entryPoints: ['src/browser/content.ts'], format: 'iife' });
  buildWithPackages('search', 'iife');
  buildWithPackages('diagram', 'iife');
  makeDiagramFrame();
  copyFileSync(
    `${mathsFont}/files/stix-two-math-latin-400-normal.woff2`,
    join(outdir, 'maths.woff2'),
  );
  copyFileSync(`${mathsFont}/LICENSE`, join(outdir, 'maths.licence.txt'));
}

function buildWithPackages(name, format) {
  const notices = `${name}.licences.txt`;
  const { metafile } = buildSync({
    ...options,
    format,
    entryPoints: [`src/browser/${name}.ts`],
    banner: { js: `/*! The licences of the packages in this file are in ${notices}. */` },
    metafile: true,
  });
  writeFileSync(join(outdir, notices), packagesIn(metafile).map(noticeOf).join('\n\n'));
}

/** The frame holds its script, since a sandboxed frame can load nothing from a disk. */
function makeDiagramFrame() {
  const file = join(outdir, 'diagram.js');
  // These words in a string would keep the real end tag from ending the script.
  const script = readFileSync(file, 'utf8').replace(/<(?=script)/gi, '\\x3C');
  rmSync(file);
  const hash = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:`;
  const page = `<!doctype html>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>Diagram drawing</title>
<body><script>${script}</script></body>
`;
  writeFileSync(join(outdir, 'diagram.html'), page);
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
  const textOf = (pattern) => {
    const file = readdirSync(folder).find((each) => pattern.test(each));
    return file && readFileSync(join(folder, file), 'utf8');
  };
  // A few packages have theirs at the end of the README.
  const licence = textOf(/^licen[cs]e/i) ?? textOf(/^readme/i)?.split(/^#+ licen[cs]e.*\n/im)[1];
  if (!licence) throw new Error(`${name} has no licence text, so it cannot be bundled.`);
  return `${name} ${version}\n\n${licence}`;
}
