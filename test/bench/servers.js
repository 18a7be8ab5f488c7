// Starts each server on loopback, with its files in a scratch folder.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { ask, isInstalled } from './measure.js';

export const pwp = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

const children = new Set();
process.on('exit', () => children.forEach((child) => child.kill()));

function start(dir, program, args, env = {}) {
  const log = openSync(join(dir, 'log'), 'a');
  const child = spawn(program, args, {
    cwd: dir,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', log],
  });
  const exited = once(child, 'exit').then(() => children.delete(child));
  children.add(child);
  child.stdout.resume();
  return { child, exited, stop: () => child.kill() && exited };
}

async function printedAddress(server) {
  const failed = server.exited.then(() => Promise.reject(new Error('The server did not start.')));
  const [line] = await Promise.race([once(server.child.stdout, 'data'), failed]);
  return { ...server, url: String(line).trim() };
}

/** With default settings, and its log going to a file. Unless impatient, it waits for the catalog too. */
export async function startOurs(dir, repo, { program = pwp, env, isImpatient = false } = {}) {
  const args = [program, 'serve', '--port', '0', '--repo', repo];
  const server = await printedAddress(start(dir, process.execPath, args, env));
  const isStarting = async () => (await fetch(`${server.url}readyz`)).status === 503;
  while (!isImpatient && (await isStarting())) await sleep(100);
  return server;
}

/** Koa sending a fixed 8 KB. */
export function startKoa(dir) {
  const program = `
    const { default: Koa } = await import('${import.meta.resolve('koa')}');
    const body = 'x'.repeat(8192);
    const server = new Koa().use((ctx) => { ctx.body = body; })
      .listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port + '/'));`;
  return printedAddress(start(dir, process.execPath, ['--input-type=module', '-e', program]));
}

export async function startGitit(dir, repo) {
  if (!isInstalled('gitit')) return undefined;
  const port = await freePort();
  const settings = {
    address: '127.0.0.1',
    port,
    'repository-path': repo,
    'default-extension': 'pwp',
  };
  Object.assign(settings, { 'require-authentication': 'none', 'use-cache': 'yes', math: 'raw' });
  writeFileSync(
    join(dir, 'gitit.conf'),
    Object.entries(settings)
      .map((pair) => `${pair.join(': ')}\n`)
      .join(''),
  );
  execFileSync('git', ['config', 'user.name', 'Gitit'], { cwd: repo });
  execFileSync('git', ['config', 'user.email', 'gitit@example.com'], { cwd: repo });
  return answering('Page0', {
    ...start(dir, 'gitit', ['-f', 'gitit.conf'], { LANG: 'C.UTF-8' }),
    url: `http://127.0.0.1:${port}/`,
  });
}

/** Debian's package, under php-fpm and nginx, with the same pages. */
export async function startDokuWiki(dir, repo) {
  const installed = '/usr/share/dokuwiki';
  const fpm =
    existsSync('/usr/sbin') && readdirSync('/usr/sbin').find((name) => name.startsWith('php-fpm'));
  if (!existsSync(installed) || !fpm || !existsSync('/usr/sbin/nginx')) return undefined;
  const write = (path, text) => writeFileSync(join(dir, path), text);
  const folders = 'pages attic media media_attic meta media_meta cache index locks tmp log'.split(
    ' ',
  );
  for (const folder of folders) mkdirSync(join(dir, 'data', folder), { recursive: true });
  for (const file of readdirSync(repo).filter((name) => name.endsWith('.pwp'))) {
    const text = readFileSync(join(repo, file), 'utf8').replace(/^\*/gm, '  *');
    write(`data/pages/${file.toLowerCase().replace('.pwp', '.txt')}`, text);
  }
  const off = ['useacl', 'updatecheck', 'dnslookups']
    .map((key) => `$conf['${key}'] = 0;`)
    .join(' ');
  write('local.php', `<?php $conf['savedir'] = '${dir}/data'; ${off}`);
  write('prepend.php', `<?php define('DOKU_CONF', '${dir}/');`);

  const port = await freePort();
  const { username } = userInfo();
  write(
    'fpm.conf',
    `[global]\nerror_log = ${dir}/log\n[wiki]\nuser = ${username}\nlisten = ${dir}/fpm.sock
pm = static\npm.max_children = 4\nphp_value[auto_prepend_file] = ${dir}/prepend.php
php_value[session.save_path] = ${dir}/data/tmp\n`,
  );
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${dir}/data/tmp;`,
  );
  write(
    'nginx.conf',
    `daemon off; user ${username}; pid ${dir}/nginx.pid; events {}
    http { access_log ${dir}/log; ${temporary.join(' ')}
      server { listen 127.0.0.1:${port}; root ${installed};
        location /doku.php { include /etc/nginx/fastcgi.conf; fastcgi_pass unix:${dir}/fpm.sock; } } }`,
  );
  const parts = [
    start(dir, `/usr/sbin/${fpm}`, [
      '--nodaemonize',
      '--allow-to-run-as-root',
      '-y',
      join(dir, 'fpm.conf'),
    ]),
    start(dir, '/usr/sbin/nginx', ['-e', join(dir, 'log'), '-c', join(dir, 'nginx.conf')]),
  ];
  return answering('?id=page0', {
    url: `http://127.0.0.1:${port}/doku.php`,
    stop: () => Promise.all(parts.map((part) => part.stop())),
  });
}

async function answering(page, server) {
  for (let attempt = 1; ; attempt++) {
    try {
      await ask(server.url + page);
      return server;
    } catch (error) {
      if (attempt === 120) throw error;
      await sleep(500);
    }
  }
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
