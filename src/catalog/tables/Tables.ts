import type { Oid } from '../../git/types.js';
import type { Claims } from '../../links/claims.js';
import type { Sight } from '../../rights/Rights.js';
import type { Questions } from '../Connection.js';
import { reflectedCommit } from '../schema.js';
import type { Lens } from '../sight/Lens.js';
import { Comments } from '../talk/Comments.js';
import { News } from '../talk/News.js';
import { Proposals } from '../talk/Proposals.js';
import type { Transcript } from '../Transcript.js';
import { Activity } from './Activity.js';
import { ClaimTable } from './ClaimTable.js';
import { Files } from './Files.js';
import { Folders } from './Folders.js';
import { FormerClaims } from './FormerClaims.js';
import { History } from './History.js';
import { Links } from './Links.js';
import { Search } from './Search.js';
import { Statistics } from './Statistics.js';
import { Tags } from './Tags.js';
import { Trash } from './Trash.js';
import { Vocabulary } from './Vocabulary.js';

/** The questions that the catalog answers. None of them waits, and none reads git. */
export class Tables {
  readonly files: Files;
  readonly folders: Folders;
  readonly history: History;
  readonly trash: Trash;
  readonly links: Links;
  readonly tags: Tags;
  readonly search: Search;
  readonly vocabulary: Vocabulary;
  readonly activity: Activity;
  readonly statistics: Statistics;
  readonly comments: Comments;
  readonly proposals: Proposals;
  readonly news: News;
  readonly #db: Questions;
  readonly #lens: (() => Lens) | undefined;

  constructor(db: Questions, lens?: () => Lens) {
    this.#db = db;
    this.#lens = lens;
    this.files = new Files(db);
    this.folders = new Folders(db);
    this.history = new History(db);
    this.trash = new Trash(db);
    this.links = new Links(db);
    this.tags = new Tags(db);
    this.search = new Search(db);
    this.vocabulary = new Vocabulary(db);
    this.activity = new Activity(db);
    this.statistics = new Statistics(db);
    this.comments = new Comments(db);
    this.proposals = new Proposals(db);
    this.news = new News(db);
  }

  /** The same tables, as someone sees them who may not read all. */
  within(sight: Sight | undefined): Tables {
    if (!sight) return this;
    if (!this.#lens) throw new Error('These tables cannot be narrowed.');
    return new Tables(this.#lens().questionsFor(sight), this.#lens);
  }

  /** The names that were given up in renames. */
  formerClaims(): Claims {
    return new FormerClaims(this.#db);
  }

  /** The names that files answer to, for one task's resolver. */
  claims(): Claims {
    return new ClaimTable(this.#db);
  }

  /** Runs a task that asks many questions, more cheaply. It covers none after the task's first wait. */
  together<T>(task: () => T): T {
    return this.#db.together(task);
  }

  /** The same tables, which note each question and answer in a transcript. */
  notedIn(transcript: Transcript): Tables {
    return new Tables(transcript.listeningTo(this.#db));
  }

  /** Whether they would give all the answers in a transcript. */
  agreeWith(transcript: Transcript): boolean {
    return transcript.holdsIn(this.#db);
  }

  /** Differs after any update, even if a later one has gone back to the same commit. */
  get version(): number {
    return this.#db.one<{ data_version: number }>('PRAGMA data_version').data_version;
  }

  /** The commit that the answers are true of. */
  get commit(): Oid | undefined {
    return reflectedCommit(this.#db);
  }
}
