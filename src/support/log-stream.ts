import { destination, type DestinationStream } from 'pino';

/** Each write wakes another thread, so lines go several at a time. A kill loses those that wait. */
const gatherMilliseconds = 50;
/** How long a reader who has stopped can hold up the end of the process. */
const patienceMilliseconds = 2000;
const maxUnwrittenBytes = 16 * 1024 * 1024;

/**
 * Standard error, without ever making the server wait or fail. What a full disk or pipe does not
 * take is tried again with the next line.
 */
export function logStream(): DestinationStream {
  let lines = '';
  let lastWritten = performance.now();
  let isStuck = false;
  const out = destination({
    dest: process.stderr.fd,
    sync: false,
    maxLength: maxUnwrittenBytes,
    retryEAGAIN: () => performance.now() - lastWritten < patienceMilliseconds,
  });
  out.on('error', () => (isStuck = true));
  // A full buffer drops a line without trying to write, and so would stay full for good.
  out.on('drop', () => out.write(''));
  out.on('write', () => {
    isStuck = false;
    lastWritten = performance.now();
  });

  const passOn = (): void => {
    if (lines !== '') out.write(lines);
    lines = '';
  };
  // Pino's own listener comes next, and would go on trying a stuck stream for ever.
  process.prependOnceListener('exit', () => (isStuck ? out.destroy() : passOn()));
  return {
    write(line) {
      if (lines === '') setTimeout(passOn, gatherMilliseconds);
      lines += line;
    },
  };
}
