/** The tables that come from the talk branch. */
export const talkTables = {
  // The commit of that branch that they reflect.
  talk: `(tip TEXT NOT NULL)`,

  // The other tables are made from these, a subject at a time, since a merge may bring earlier ones.
  events: `(subject TEXT NOT NULL, at INTEGER NOT NULL, id TEXT NOT NULL, json TEXT NOT NULL, UNIQUE (subject, at, id))`,

  // `path` and `revision` are those of the page when the thread began. A removed comment has no `text`.
  comments: `(
    id TEXT NOT NULL UNIQUE, thread TEXT NOT NULL, at INTEGER NOT NULL, user TEXT NOT NULL, author TEXT NOT NULL,
    path TEXT, revision TEXT, rule_key TEXT, proposal TEXT,
    is_edited INTEGER NOT NULL, is_resolved INTEGER NOT NULL, quote TEXT, text TEXT
  )`,
  mentions: `(name TEXT NOT NULL, id TEXT NOT NULL, PRIMARY KEY (name, id)) WITHOUT ROWID`,

  // `at`, `last_user` and `last_by` are of its last event. `proposed` is JSON.
  proposals: `(
    id TEXT NOT NULL UNIQUE, state TEXT NOT NULL, opened INTEGER NOT NULL, user TEXT NOT NULL, author TEXT NOT NULL,
    title TEXT NOT NULL, head TEXT NOT NULL, topic TEXT, at INTEGER NOT NULL, last_user TEXT NOT NULL,
    last_by TEXT NOT NULL, revision TEXT, proposed TEXT NOT NULL
  )`,
  // Both ends of a rename. `blob` is what the path held when the proposal was made.
  proposed_paths: `(
    proposal TEXT NOT NULL, path TEXT NOT NULL, blob TEXT, rule_key TEXT NOT NULL, PRIMARY KEY (proposal, path)
  ) WITHOUT ROWID`,

  watches: `(
    user TEXT NOT NULL, key TEXT NOT NULL, name TEXT NOT NULL, is_on INTEGER NOT NULL, at INTEGER NOT NULL,
    position INTEGER NOT NULL,     PRIMARY KEY (user, key)
  ) WITHOUT ROWID`,
  // Up to which event and which commit a user has read their inbox, and whether they want mail.
  readers: `(
    user TEXT PRIMARY KEY, read_at INTEGER NOT NULL, read_position INTEGER NOT NULL, wants_mail INTEGER NOT NULL
  ) WITHOUT ROWID`,
};

/** Their indexes. */
export const talkIndexes = {
  events_in_order: 'events (at)',
  comments_by_page: 'comments (path, at) WHERE path IS NOT NULL',
  comments_by_key: 'comments (rule_key, at) WHERE rule_key IS NOT NULL',
  comments_by_proposal: 'comments (proposal) WHERE proposal IS NOT NULL',
  comments_in_order: 'comments (at)',
  comments_by_thread: 'comments (thread)',
  comments_by_user: 'comments (user, thread)',
  mentions_by_comment: 'mentions (id)',
  proposals_in_order: 'proposals (state, opened)',
  proposals_by_user: 'proposals (user, state)',
  proposals_by_path: 'proposed_paths (path)',
};

/** A column of the revision that a comment is on, in SQL. It is NULL if history has been rewritten. */
export const revisionOfComment = (comment: string, column: string): string =>
  `(SELECT ${column} FROM main.revisions AS old WHERE old.hash = ${comment}.revision AND old.path = ${comment}.path)`;

/** The same for the revision that a row of `proposed_paths` starts from. */
export const revisionOfProposed = (row: string, column: string): string =>
  `(SELECT ${column} FROM main.revisions AS old WHERE old.path = ${row}.path AND old.blob = ${row}.blob
    ORDER BY position DESC LIMIT 1)`;

/** Where the page of a comment is now. */
export const pageOfComment = (comment: string): string =>
  `coalesce(${revisionOfComment(comment, 'now_path')}, ${comment}.path)`;

/** Where the file of a row of `proposed_paths` is now. */
export const placeOfProposed = (row: string): string =>
  `coalesce(${revisionOfProposed(row, 'now_path')}, ${row}.path)`;

/** The paths that the page at `:path` has had, for a `path IN`. */
export const pathsOfPage = `(SELECT path FROM revisions WHERE now_path = :path UNION SELECT :path)`;
