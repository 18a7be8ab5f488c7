/** The kinds of refusal. They are the API's error codes, so they never change. */
export type RefusalCode =
  | 'bad_request'
  | 'bad_name'
  | 'bad_revision'
  | 'bad_settings'
  | 'bad_repository'
  | 'unauthorized'
  | 'forbidden'
  | 'not_found'
  | 'method_not_allowed'
  | 'exists'
  | 'conflict'
  | 'changes_readers'
  | 'uncommitted'
  | 'filtered'
  | 'missing_content'
  | 'unsigned'
  | 'precondition_failed'
  | 'unsupported_encoding'
  | 'too_large'
  | 'too_many_attempts'
  | 'busy'
  | 'unreachable'
  | 'disk_full';

/** A failure whose message is written for the user: it names the cause, and what to do. */
export class Refusal extends Error {
  readonly code: RefusalCode;
  /** What the API sends beside the error. */
  readonly details: object | undefined;

  constructor(code: RefusalCode, message: string, options?: ErrorOptions & { details?: object }) {
    super(message, options);
    this.name = 'Refusal';
    this.code = code;
    this.details = options?.details;
  }
}
