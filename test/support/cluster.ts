import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { defaults, type Settings } from '../../src/config/settings.js';
import { Checkout } from './Checkout.js';
import { spawnServer } from './cli.js';
import { Client } from './Client.js';
import { tempDir, type Files } from './folders.js';
import { Hub } from './Hub.js';
import { nginx } from './programs.js';
import { serve } from './serve.js';
import { soon, upstream } from './sync.js';

/** A bare repository, and git's HTTP backend before it. */
export async function hubOf(files?: Files) {
  const bare = await upstream('main', files);
  const hub = await new Hub(bare.dir).start();
  onTestFinished(() => hub.stop());
  return { bare, hub };
}

/** A server in this process that writes through, and starts with an empty disk. It syncs only when it must. */
export function member({ url }: Hub, settings: Partial<Settings> = {}) {
  const remote = { ...defaults.remote, url, writeThrough: true, intervalSeconds: 3600 };
  return serve(new Checkout(tempDir()), { remote, ...settings });
}

/** Three servers, each a process of its own, behind nginx as `deploy/nginx.conf` sets it up. */
export async function cluster({ url }: Hub, env: Record<string, string> = {}) {
  const home = tempDir();
  const [front, ...ports] = await freePorts(4);
  const shared = {
    ...{ PWP_REMOTE_URL: url, PWP_REMOTE_WRITE_THROUGH: 'true', PWP_REMOTE_INTERVAL_SECONDS: '2' },
    ...{
      PWP_PROXY_ADDRESSES: '[127.0.0.1]',
      PWP_LIMITS_OPEN_PROPOSALS: '10000',
      no_proxy: '*',
      ...env,
    },
  };
  const start = (port: number, repo: Checkout) =>
    spawnServer(['--repo', repo.dir, '--port', String(port)], { cwd: home, env: shared });
  const servers = await Promise.all(
    ports.map(async (port) => {
      const repo = new Checkout(tempDir());
      const server = {
        repo,
        ...(await start(port, repo)),
        restart: async () => void Object.assign(server, await start(port, server.repo)),
      };
      return server;
    }),
  );
  const web = new Client(`http://127.0.0.1:${front}/`);
  startNginx(front, ports);
  await soon(() => web.get('readyz').then(({ status }) => status, String)).toBe(200);
  return { web, servers, home };
}

function startNginx(front: number, ports: number[]) {
  const dir = tempDir();
  const site = readFileSync(new URL('../../deploy/nginx.conf', import.meta.url), 'utf8')
    .replace(/wiki(\d):3000/g, (_, at) => `127.0.0.1:${ports[at - 1]}`)
    .replace('listen 80;', `listen 127.0.0.1:${front};`);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${dir}/${kind};`,
  );
  writeFileSync(
    join(dir, 'nginx.conf'),
    `daemon off; user ${userInfo().username}; pid ${dir}/pid; events {}
    http { access_log off; ${temporary.join(' ')} ${site} }`,
  );
  const child = spawn(nginx, ['-e', join(dir, 'log'), '-c', join(dir, 'nginx.conf')], {
    stdio: 'ignore',
  });
  const exited = once(child, 'exit');
  onTestFinished(async () => void (await (child.kill(), exited)));
}

/** Below the range from which the system hands ports out, so none is taken while its server is down. */
async function freePorts(count: number) {
  const servers = [];
  while (servers.length < count) {
    const server = createServer().listen(10_000 + Math.floor(Math.random() * 20_000), '127.0.0.1');
    if (await once(server, 'listening').then(Boolean, () => false)) servers.push(server);
  }
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}
