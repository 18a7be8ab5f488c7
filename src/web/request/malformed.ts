import { maxHeaderSize, STATUS_CODES, type Server, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';

const answers: Readonly<Record<string, readonly [status: number, message: string]>> = {
  HPE_INVALID_URL: [400, 'The address must be percent-encoded: write é as %C3%A9.'],
  HPE_HEADER_OVERFLOW: [431, `The address and headers are over ${maxHeaderSize} bytes.`],
  HPE_CHUNK_EXTENSIONS_OVERFLOW: [413, "A chunk's extensions are too long."],
  ERR_HTTP_REQUEST_TIMEOUT: [408, 'The request took too long to arrive.'],
};
const otherwise = [400, 'The request is not valid HTTP. Is its address percent-encoded?'] as const;

/** Says what is wrong with a request that never reaches the app. Node itself sends a bare status. */
export function explainMalformedRequests(server: Server): void {
  const latest = new WeakMap<Duplex, ServerResponse>();
  server.on('request', ({ socket }, response) => latest.set(socket, response));
  server.on('clientError', ({ code = '' }: NodeJS.ErrnoException, socket) => {
    if (socket.writable && !isUnderWay(latest.get(socket))) {
      const [status, message] = answers[code] ?? otherwise;
      const head = `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}\r\nConnection: close`;
      socket.write(`${head}\r\nContent-Type: text/plain; charset=utf-8\r\n\r\n${message}\n`);
    }
    socket.destroy();
  });
}

/** Whether an answer has begun and not ended. One without a socket waits behind an earlier one. */
function isUnderWay(response: ServerResponse | undefined): boolean {
  if (!response || response.writableFinished) return false;
  return response.headersSent || response.socket === null;
}
