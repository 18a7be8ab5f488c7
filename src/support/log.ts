import { pino, type Logger } from 'pino';
import { logStream } from './log-stream.js';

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
    level === 'silent' ? undefined : logStream(),
  );
}
