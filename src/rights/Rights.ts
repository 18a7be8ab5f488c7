import type { User } from '../accounts/account.js';
import { rights, type Right } from '../config/access.js';
import { Refusal } from '../Refusal.js';
import { covers, includes } from './audience.js';
import { ruleKey } from './keys.js';
import type { Rules } from './Rules.js';

/** What someone can read of a wiki, if that is not all. Users who read the same have equal masks. */
export interface Sight {
  readonly rules: Rules;
  /** A `1` for each of the rules' zones that they read, and a `0` for each other. */
  readonly mask: string;
}

/** Who may do what is decided here, and nowhere else. */
export class Rights {
  readonly rules: Rules;
  /** `undefined` is someone who is not logged in. */
  readonly user: User | undefined;
  readonly sight: Sight | undefined;
  readonly #reach = new Map<Right, 'nowhere' | 'somewhere' | 'everywhere'>();

  readonly #isProposing: boolean;
  #proposing: Rights | undefined;

  constructor(rules: Rules, user: User | undefined, isProposing = false) {
    this.#isProposing = isProposing;
    this.rules = rules;
    this.user = user;
    this.sight = this.#sightOf(() => true);
  }

  /** The same rights inside a proposal, where whatever asks for writing needs only proposing. */
  get proposing(): Rights {
    return (this.#proposing ??= new Rights(this.rules, this.user, true));
  }

  /** Whether they may write or propose: on a name, or without one, anywhere. */
  mayEdit(fullName?: string): boolean {
    return (['write', 'propose'] as const).some((right) =>
      fullName === undefined ? this.mayAnywhere(right) : this.may(right, fullName),
    );
  }

  demandEditing(fullName?: string): void {
    if (!this.mayEdit(fullName)) this.demand('write', fullName);
  }

  /** Refuses unless they may comment on some names, which they can read. */
  demandVoice(fullNames: readonly string[], { isOnProposal = false } = {}): void {
    if (this.hasVoice(fullNames, { isOnProposal })) return;
    const isOnlyStranger = !this.user && this.rules.access.write !== 'nobody';
    throw isOnlyStranger
      ? new Refusal('unauthorized', 'Log in to comment.')
      : this.refusalOf('write');
  }

  /** Whoever is logged in may comment, and a stranger where they could change the thing itself. */
  hasVoice(fullNames: readonly string[], { isOnProposal = false } = {}): boolean {
    if (this.rules.access.write === 'nobody') return false;
    if (this.user) return this.#scopeHas(isOnProposal ? 'propose' : 'write');
    return fullNames.every((name) => (isOnProposal ? this.mayEdit(name) : this.may('write', name)));
  }

  /** Whether they may change or remove a comment by a user. Strangers cannot be told apart. */
  mayAmend(author: string): boolean {
    return this.user
      ? this.user.name === author || this.mayManage(true)
      : author === '' && this.isOpenToAll;
  }

  /** Whether they manage the wiki. With a token that cannot write, an admin only looks. */
  mayManage(changes: boolean): boolean {
    return (
      this.user?.role === 'admin' && !this.#isProposing && (!changes || this.#scopeHas('write'))
    );
  }

  /** Whether the wiki lets everyone do everything. */
  get isOpenToAll(): boolean {
    const { read, write = read } = this.rules.access;
    return read === 'anyone' && write === 'anyone' && this.rules.areUniform;
  }

  /** On a page, an upload with its `files/`, or another file's path, whether or not that exists. */
  may(right: Right, fullName: string): boolean {
    return this.#reachOf(right) === 'everywhere' || this.#has(right, ruleKey(fullName));
  }

  readsAllBeneath(fullName: string): boolean {
    const key = ruleKey(fullName);
    return this.rules.zones.every((zone) => !zone.startsWith(key) || this.#has('read', zone));
  }

  mayAnywhere(right: Right): boolean {
    return this.#reachOf(right) !== 'nowhere';
  }

  mayEverywhere(right: Right): boolean {
    return this.#reachOf(right) === 'everywhere';
  }

  /** Refuses unless they have a right on a name, or without one, anywhere. It never tells what exists. */
  demand(right: Right, fullName?: string): void {
    if (fullName === undefined ? this.mayAnywhere(right) : this.may(right, fullName)) return;
    throw this.refusalOf(this.#meant(right), fullName);
  }

  /** What both they and all the readers of a page can read, and so may be written into that page. */
  sightSharedAt(fullName: string): Sight | undefined {
    const readers = this.rules.audience('read', ruleKey(fullName));
    return this.#sightOf((zone) => covers(this.rules.audience('read', zone), readers));
  }

  #has(asked: Right, key: string): boolean {
    const right = this.#meant(asked);
    const { rules, user } = this;
    const isIn = (each: Right): boolean =>
      user?.role === 'admin' || includes(rules.audience(each, key), user);

    if (!isIn('read')) return false;
    if (right === 'read') return true;
    if (rules.access.write === 'nobody' || !this.#scopeHas(right)) return false;
    if (right === 'propose' && rules.sets(right, key)) return isIn(right);
    if (user?.role !== 'reader') return isIn('write');
    // Where everyone may write everything, logging in takes nothing away.
    return right === 'propose' || this.isOpenToAll;
  }

  #meant(right: Right): Right {
    return right === 'write' && this.#isProposing ? 'propose' : right;
  }

  #scopeHas(right: Right): boolean {
    return rights.indexOf(right) <= rights.indexOf(this.user?.scope ?? 'write');
  }

  #reachOf(right: Right): 'nowhere' | 'somewhere' | 'everywhere' {
    let reach = this.#reach.get(right);
    if (reach) return reach;
    const count = this.rules.keys.filter((key) => this.#has(right, key)).length;
    reach = count === 0 ? 'nowhere' : count < this.rules.keys.length ? 'somewhere' : 'everywhere';
    this.#reach.set(right, reach);
    return reach;
  }

  #sightOf(isWanted: (zone: string) => boolean): Sight | undefined {
    const { rules } = this;
    const mask = rules.zones
      .map((zone) => Number(this.#has('read', zone) && isWanted(zone)))
      .join('');
    return mask.includes('0') ? { rules, mask } : undefined;
  }

  /** Says why they lack a right, and what would help. */
  refusalOf(right: Right, fullName?: string): Refusal {
    const { rules, user } = this;
    const verb = { read: 'read', propose: 'propose changes to', write: 'change' }[right];
    const subject = fullName && !rules.areUniform ? `"${fullName.slice(0, 200)}"` : 'this wiki';
    const forbidden = (message: string): Refusal => new Refusal('forbidden', message);

    if (right !== 'read' && rules.access.write === 'nobody' && this.mayAnywhere('read')) {
      return forbidden('This wiki is read-only.');
    }
    if (!user) return new Refusal('unauthorized', `Log in to ${verb} ${subject}.`);
    if (!this.#scopeHas(right)) {
      return forbidden(
        `This takes a token with the scope ${right}, and this one has ${user.scope ?? ''}.`,
      );
    }
    if (right === 'write' && user.role === 'reader') {
      return forbidden(`This takes the role editor, and ${user.name} has the role reader.`);
    }
    return forbidden(
      `The wiki's rules do not let ${user.name} ${verb} ${subject}. An admin can change them.`,
    );
  }
}
