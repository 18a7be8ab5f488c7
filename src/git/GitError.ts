/** Git has no error codes. These are the system's messages, as it prints them under `LC_ALL=C`. */
const noSpace = /No space left on device|Disk quota exceeded|Out of diskspace/;

/** Git and the shell repeat a filter's command, which may hold a key. Only what the shell adds is kept. */
const filterCommand = /^.*PWP_GIT_DIR(?:.*: (?:line )?\d+: |.*)/gm;

/** A git command that ended in failure. */
export class GitError extends Error {
  /** The exit status; `null` if a signal ended the command. */
  readonly status: number | null;
  /** As Node would give it. */
  readonly code: 'ENOSPC' | undefined;

  constructor(command: string, status: number | null, complaint: string) {
    const cause = complaint
      .replace(filterCommand, '')
      .trim()
      .replace(/\s*[\r\n]\s*/g, ' ');
    super(`git ${command} failed: ${cause || (status === null ? 'stopped' : `status ${status}`)}`);
    this.name = 'GitError';
    this.status = status;
    this.code = noSpace.test(complaint) ? 'ENOSPC' : undefined;
  }
}

/** For `.catch()`: a failure of git gives `undefined`, and any other error goes on. */
export function ifGitFailed(error: unknown): undefined {
  if (error instanceof GitError) return undefined;
  throw error;
}
