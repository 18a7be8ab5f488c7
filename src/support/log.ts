import { destination, pino, type DestinationStream, type Logger } from 'pino';

/** Where the server reports what it does: one JSON object a line. */
export type Log = Logger;

const gatherMilliseconds = 50;
const maxUnwrittenBytes = 16 * 1024 * 1024;

/** Writes to standard error, since standard output is for a command's result. */
export function createLog(level: 'silent' | 'warn' | 'info'): Log {
  return pino(
    {
      level,
      base: null,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    level === 'silent' ? undefined : gatheringStream(),
  );
}

/** Passes lines on several at a time, since each write wakes another thread. */
function gatheringStream(): DestinationStream {
  // A view must not wait for its line, nor the server for a reader of the log who has stopped.
  const out = destination({ dest: process.stderr.fd, sync: false, maxLength: maxUnwrittenBytes });
  let lines = '';
  const passOn = (): void => {
    if (lines !== '') out.write(lines);
    lines = '';
  };
  process.prependOnceListener('exit', passOn);
  return {
    write(line) {
      if (lines === '') setTimeout(passOn, gatherMilliseconds);
      lines += line;
    },
  };
}
