import { destination, pino, type Logger } from 'pino';

/** Where the server reports what it does: one JSON object a line. */
export type Log = Logger;

/** Writes to standard error, since standard output is for a command's result. */
export function createLog(level: 'silent' | 'warn' | 'info'): Log {
  return pino(
    {
      level,
      base: null,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    // A view must not wait for its line, nor the server for a reader of the log who has stopped.
    level === 'silent'
      ? undefined
      : destination({ dest: process.stderr.fd, sync: false, maxLength: 16 * 1024 * 1024 }),
  );
}
