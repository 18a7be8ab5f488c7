// What a key costs in the editor, and how converting grows with a text.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { decodeHTML } from 'entities';
import { chromium } from 'playwright-core';
import { ask, longestWait, percentile, report, timed } from './measure.js';
import { startOurs } from './servers.js';
import { StandardWiki } from './standard-wiki.js';

const extras = {
  pwp: '||- A -||- B -||\n|| ++one++ || two ||\n\n* {{todo}} A //task//\n\n',
  md: '| A | B |\n| - | - |\n| **one** | two |\n\n- [ ] A _task_\n\n',
};

/** Standard pages in a row, with a table and a task after each. */
function textOf(format, size) {
  const wiki = new StandardWiki({ pages: 1000, commits: 0, isVault: format === 'md' });
  let text = '';
  while (text.length < size) text += wiki.text() + extras[format];
  return text.slice(0, text.lastIndexOf('\n', size));
}

export async function typing({ scratch }) {
  const server = await startOurs(scratch(), scratch());
  const executablePath =
    process.env.CHROMIUM ?? String(execFileSync('sh', ['-c', 'command -v chromium'])).trim();
  const browser = await chromium.launch({ executablePath });
  report('From a key to the end of its frame, ms', 'median', '95th');
  for (const format of ['pwp', 'md']) {
    for (const size of [100_000, 2_090_000]) {
      const name = `${format}${size}`;
      await ask(`${server.url}api/pages/${name}`, {
        method: 'PUT',
        json: { format, text: textOf(format, size) },
      });
      const page = await browser.newPage();
      await page.goto(`${server.url}edit/${name}`);
      for (let screen = 0; screen < 20; screen++) await page.keyboard.press('PageDown');
      const mode = (await page.locator('.visual').count()) > 0 ? 'visual' : 'source';
      await page.waitForTimeout(3000);
      await page.evaluate(noteKeys);
      await page.keyboard.type('words and more '.repeat(7), { delay: 70 });
      const times = await page.evaluate(() => globalThis.times);
      report(
        `  ${format}, ${size / 1000} KB, ${mode}`,
        percentile(times, 50),
        percentile(times, 95),
      );
      await page.close();
    }
  }
  await browser.close();
  let bytes = 0;
  for (const file of ['js', 'css']) {
    bytes += gzipSync(await ask(`${server.url}static/editor.${file}`)).length;
  }
  report("The editor's script and styles, gzipped, KB", bytes / 1000);
  await server.stop();
}

/** A message that is posted in a frame's callback arrives when that frame has been painted. */
function noteKeys() {
  globalThis.times = [];
  const onKey = ({ timeStamp }) =>
    globalThis.requestAnimationFrame(() => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => globalThis.times.push(performance.now() - timeStamp);
      port2.postMessage(0);
    });
  let down;
  globalThis.addEventListener('keydown', (event) => (down = event), true);
  globalThis.addEventListener('input', () => onKey(down), true);
}

export async function converting({ scratch }) {
  const server = await startOurs(scratch(), scratch());
  const post = (route, json) => ask(`${server.url}api/${route}`, { method: 'POST', json });
  const sizes = [20_000, 200_000, 2_000_000];
  report('Converting, ms, at KB', ...sizes.map((size) => size / 1000), 'wait, ms');
  for (const [from, to] of [
    ['pwp', 'md'],
    ['md', 'pwp'],
    ['html', 'md'],
  ]) {
    const times = [];
    let wait;
    for (const size of [sizes[0], ...sizes]) {
      let text = textOf(from === 'pwp' ? from : 'md', size);
      if (from === 'html') {
        text = JSON.parse(await post('preview', { text, format: 'md' })).html.slice(0, size);
      }
      wait = await longestWait(`${server.url}wiki/StartPage`, async () => {
        times.push(await timed(() => post('convert', { text, from, to })));
      });
    }
    report(`  ${from} to ${to}`, ...times.slice(1), wait);
  }
  const tooLong = { text: 'a '.repeat(1_100_000), from: 'html', to: 'md' };
  report('  refusing 2.2 MB', await timed(() => post('convert', tooLong).catch(() => undefined)));
  await server.stop();
}

/** Takes every Markdown page of the wikis in BENCH_REAL to PWP markup and back. */
export async function roundTrip({ scratch }) {
  if (!process.env.BENCH_REAL) throw new Error('Set BENCH_REAL to the folder of the real wikis.');
  report('Words and link targets after a round trip', 'the same', 'loss named', 'unnamed');
  for (const wiki of readdirSync(process.env.BENCH_REAL)) {
    const env = { PWP_TOC: 'false' };
    const server = await startOurs(scratch(), join(process.env.BENCH_REAL, wiki), { env });
    const api = async (route, json) =>
      JSON.parse(await ask(`${server.url}api/${route}`, json && { method: 'POST', json }));
    const counts = [0, 0, 0];
    for (const { name } of (await api('pages?limit=1000')).pages) {
      const { text, html } = await api(`pages/${encodeURIComponent(name)}`);
      const there = await api('convert', { text, from: 'md', to: 'pwp', page: name });
      const back = await api('convert', { text: there.text, from: 'pwp', to: 'md', page: name });
      const again = await api('preview', { name, text: back.text, format: 'md' });
      const isNamed = there.losses.length + back.losses.length > 0;
      counts[gistOf(html) === gistOf(again.html) ? 0 : isNamed ? 1 : 2]++;
    }
    report(`  ${wiki}`, ...counts);
    await server.stop();
  }
}

function gistOf(given) {
  const html = given.replace(/<a class="anchor"[^>]*>/g, '');
  const targets = html.match(/(?<=<(?:a|img|source)\b[^>]* (?:href|src)=")[^"]*/g) ?? [];
  // Two links in a row to one place become one.
  const distinct = targets.filter((target, at) => target !== targets[at - 1]);
  return decodeHTML(html.replace(/<[^>]*>/g, '')).replace(/\s+/g, '') + distinct.join(' ');
}
