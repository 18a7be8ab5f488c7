/** A request that was refused, or that did not get through. Its message is for the user. */
export class ServerError extends Error {
  /** One of the API's error codes, or `unreachable`, or `unknown`. */
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }

  /** For a `catch`: anything else is a bug, and is thrown on. */
  static from(error: unknown): ServerError {
    if (error instanceof ServerError) return error;
    throw error;
  }
}
