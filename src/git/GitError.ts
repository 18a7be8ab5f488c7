/** A git command that ended in failure. */
export class GitError extends Error {
  /** The exit status; `null` if a signal ended the command. */
  readonly status: number | null;

  constructor(command: string, status: number | null, complaint: string) {
    const cause = complaint.trim().replace(/\s*[\r\n]\s*/g, ' ');
    super(`git ${command} failed: ${cause || (status === null ? 'stopped' : `status ${status}`)}`);
    this.name = 'GitError';
    this.status = status;
  }
}
