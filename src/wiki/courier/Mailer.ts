import { isEnabled } from '../../accounts/account.js';
import type { Accounts } from '../../accounts/Accounts.js';
import type { Signer } from '../../accounts/Signer.js';
import { noOid } from '../../git/types.js';
import { caseKey } from '../../links/keys.js';
import { inBatches } from '../../support/batches.js';
import { counted } from '../../text/counted.js';
import { oneLine } from '../edit/note.js';
import { noticesFor, type Notice } from '../news/notices.js';
import type { Wiki } from '../Wiki.js';

/** What mail needs from the server round the wiki. */
export interface PostOffice {
  readonly accounts: Accounts;
  readonly signer: Signer;
  /** The scheme and host in links. */
  readonly origin: string;
}

const most = { notices: 50, links: 20 };
const patience = 10_000;

/** Sends users their notices by SMTP, as plain text. */
export class Mailer {
  readonly #wiki: Wiki;
  readonly #office: PostOffice;

  constructor(wiki: Wiki, office: PostOffice) {
    this.#wiki = wiki;
    this.#office = office;
  }

  /** The names of those who are to hear of some commits, comments and proposals. */
  async addressees(ids: readonly string[]): Promise<string[]> {
    const hashes = ids.filter(({ length }) => length === noOid.length);
    const concerned = (await this.#wiki.tables()).news.concernedWith(hashes);
    const candidates = this.#office.accounts.directory.accounts.filter(
      ({ name, email }) =>
        hashes.length < ids.length || concerned.has(name) || concerned.has(caseKey(email)),
    );
    const found = await inBatches(candidates, async ({ name }) =>
      (await this.#noticesFor(name, ids)).length > 0 ? [name] : [],
    );
    return found.flat();
  }

  /** Sends one mail on all of them that a user may still read. Gives the mail server's answer, if there was any to send. */
  async send(name: string, ids: readonly string[]): Promise<string | undefined> {
    const [notices, account] = [
      await this.#noticesFor(name, ids),
      this.#office.accounts.directory.named(name),
    ];
    const [first] = notices;
    if (!account || !first) return undefined;
    const { addresses, settings } = this.#wiki;
    const { origin, signer } = this.#office;
    const stop =
      origin + addresses.to('inbox/stop', '', { user: name, code: signer.sign('stop', name) });
    const lines = [
      ...notices.slice(0, most.notices).map((notice) => paragraphOn(notice, origin)),
      ...(notices.length > most.notices ? [`And ${notices.length - most.notices} more.`] : []),
      `-- \nYour inbox: ${origin}${addresses.to('inbox')}\nTo stop these mails: ${stop}\n`,
    ];

    const { createTransport } = await import('nodemailer');
    const timeouts = {
      connectionTimeout: patience,
      greetingTimeout: patience,
      socketTimeout: patience,
    };
    const { response } = await createTransport({ url: settings.mail.url, ...timeouts }).sendMail({
      from: settings.mail.from,
      to: { name: account.fullName ?? name, address: account.email },
      subject: oneLine(
        `[${settings.title}] ${headlineOf(first)}${notices.length > 1 ? `, and ${notices.length - 1} more` : ''}`,
      ),
      text: lines.join('\n\n'),
      headers: {
        'Auto-Submitted': 'auto-generated',
        'List-Unsubscribe': `<${stop}>`,
        'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click',
      },
    });
    return response;
  }

  async #noticesFor(name: string, ids: readonly string[]): Promise<Notice[]> {
    // Mail may have been turned off while some was waiting.
    if (this.#wiki.settings.mail.url === undefined) return [];
    const { directory } = this.#office.accounts;
    const account = directory.named(name);
    if (!account || !isEnabled(account) || account.email.endsWith('.invalid')) return [];
    if (!(await this.#wiki.tables()).news.readerOf(name).wantsMail) return [];
    const notices = await noticesFor(this.#wiki.as(directory.userOf(account)), ids);
    return notices.filter(({ isDirect }) => isDirect).reverse();
  }
}

function headlineOf({ by, verb, about }: Notice): string {
  return `${by} ${verb} ${about.length === 1 ? (about[0]?.label ?? '') : counted(about.length, 'page')}`;
}

function paragraphOn(notice: Notice, origin: string): string {
  const { text, about } = notice;
  const links = about
    .slice(0, most.links)
    .map(({ label, address }) => `  ${about.length > 1 ? `${label}: ` : ''}${origin}${address}`);
  const rest = about.length > most.links ? [`  and ${about.length - most.links} more`] : [];
  return [headlineOf(notice) + (text && `: ${text}`), ...links, ...rest].join('\n');
}
