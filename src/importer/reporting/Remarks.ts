/** Subjects, such as files or names, under the reason that they have in common. */
export type Grouped = ReadonlyMap<string, readonly string[]>;

/** What an import has to tell about single files, names and settings. */
export class Remarks {
  readonly #skipped = new Map<string, string[]>();
  readonly #notes = new Map<string, string[]>();

  /** What was left out. */
  get skipped(): Grouped {
    return this.#skipped;
  }

  /** What was imported, but deserves a look. */
  get notes(): Grouped {
    return this.#notes;
  }

  skip(subject: string, reason: string): void {
    add(this.#skipped, subject, reason);
  }

  note(subject: string, reason: string): void {
    add(this.#notes, subject, reason);
  }
}

function add(groups: Map<string, string[]>, subject: string, reason: string): void {
  const subjects = groups.get(reason) ?? [];
  subjects.push(subject);
  groups.set(reason, subjects);
}
