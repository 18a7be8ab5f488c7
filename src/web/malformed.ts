import { maxHeaderSize, STATUS_CODES, type Server, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';

const answers: Readonly<Record<string, readonly [status: number, message: string]>> = {
  HPE_INVALID_URL: [400, 'The address must be percent-encoded: write é as %C3%A9.'],
  HPE_HEADER_OVERFLOW: [431, `The address and headers are over ${maxHeaderSize} bytes.`],
  ERR_HTTP_REQUEST_TIMEOUT: [408, 'The request took too long to arrive.'],
};

/** Says what is wrong with a request that never reaches the app. Node itself sends a bare status. */
export function explainMalformedRequests(server: Server): void {
  const latest = new WeakMap<Duplex, ServerResponse>();
  server.on('request', ({ socket }, response) => latest.set(socket, response));
  server.on('clientError', ({ code = '' }: NodeJS.ErrnoException, socket) => {
    const response = latest.get(socket);
    const isAnswering = response?.headersSent === true && !response.writableEnded;
    if (socket.writable && !isAnswering) {
      const [status, message] = answers[code] ?? [400, 'The request is not valid HTTP.'];
      const head = `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}\r\nConnection: close`;
      socket.write(`${head}\r\nContent-Type: text/plain; charset=utf-8\r\n\r\n${message}\n`);
    }
    socket.destroy();
  });
}
