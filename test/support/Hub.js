import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** A bare repository served on loopback by git's own HTTP backend, with faults on demand. It keeps LFS content too. */
export class Hub {
  /** What becomes of the next pushes, one each: `unanswered` ones are taken, and `lost` ones are not. */
  faults = [];
  /** While set, requests are accepted and never answered. */
  isHung = false;
  pushes = 0;
  lfs = new Map();
  #dir;
  #port = 0;
  #server = createServer((request, response) => {
    if (!this.isHung) this.#answer(request, response).catch(() => response.destroy());
  });

  constructor(dir) {
    this.#dir = dir;
  }

  get url() {
    return `http://127.0.0.1:${this.#port}/wiki.git`;
  }

  /** After a stop, it comes back on the same port. */
  async start() {
    await once(this.#server.listen(this.#port, '127.0.0.1'), 'listening');
    this.#port = this.#server.address().port;
    return this;
  }

  async stop() {
    if (!this.#server.listening) return;
    this.#server.close().closeAllConnections();
    await once(this.#server, 'close');
  }

  async #answer(request, response) {
    const { pathname, search } = new URL(request.url, this.url);
    const [path, body] = [pathname.replace('/wiki.git', ''), await buffer(request)];
    if (path.startsWith('/info/lfs/')) return this.#answerLfs(path, request.method, body, response);
    const isPush = path === '/git-receive-pack' && body.length > 4;
    const fault = isPush ? this.faults.shift() : undefined;
    this.pushes += Number(isPush);
    if (fault === 'lost') return response.destroy();

    const backend = spawn('git', ['http-backend'], {
      stdio: ['pipe', 'pipe', 'ignore'],
      env: {
        ...process.env,
        ...{ GIT_PROJECT_ROOT: this.#dir, GIT_HTTP_EXPORT_ALL: '1', REMOTE_USER: 'wiki' },
        ...{ REQUEST_METHOD: request.method, PATH_INFO: path, QUERY_STRING: search.slice(1) },
        CONTENT_TYPE: request.headers['content-type'] ?? '',
        HTTP_CONTENT_ENCODING: request.headers['content-encoding'] ?? '',
        GIT_PROTOCOL: request.headers['git-protocol'] ?? '',
        ...{
          GIT_CONFIG_COUNT: '1',
          GIT_CONFIG_KEY_0: 'receive.autoGc',
          GIT_CONFIG_VALUE_0: 'false',
        },
      },
    });
    backend.stdin.on('error', () => undefined).end(body);
    const output = await buffer(backend.stdout);
    if (fault === 'unanswered') return response.destroy();
    const gap = output.indexOf('\r\n\r\n');
    const lines = output.toString('latin1', 0, gap).split('\r\n');
    const { Status = '200', ...headers } = Object.fromEntries(
      lines.map((line) => line.split(': ')),
    );
    response.writeHead(parseInt(Status), headers).end(output.subarray(gap + 4));
  }

  #answerLfs(path, method, body, response) {
    const name = path.split('/').at(-1);
    if (method === 'PUT') return this.lfs.set(name, body) && response.end();
    if (name !== 'batch') {
      return response.writeHead(this.lfs.has(name) ? 200 : 404).end(this.lfs.get(name));
    }
    const { operation, objects } = JSON.parse(body);
    const href = ({ oid }) => `${this.url}/info/lfs/objects/${oid}`;
    const answers = objects.map((each) => ({
      ...each,
      actions: { [operation]: { href: href(each) } },
    }));
    response.setHeader('Content-Type', 'application/vnd.git-lfs+json');
    response.end(JSON.stringify({ objects: answers }));
  }
}
