import { createHmac } from 'node:crypto';
import { unescape } from 'node:querystring';
import { nameAt } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { TalkEvent } from '../../catalog/talk/events.js';
import type { Settings } from '../../config/settings.js';
import { noOid, type Oid } from '../../git/types.js';
import { inSlices } from '../../support/batches.js';
import { commitOf } from '../revisions.js';
import type { Wiki } from '../Wiki.js';
import type { Gathered } from './gather.js';

/** One of the settings' `webhooks`. */
export type Webhook = Settings['webhooks'][number];

/** What a webhook is told. */
export interface Announcement extends Record<string, unknown> {
  /** The same in each attempt, so that a receiver can tell a repeat. */
  readonly id: string;
  readonly event: 'change' | 'proposal' | 'comment';
  readonly revision: Oid;
}

const patience = 10_000;
const mostNames = 100;

/** One announcement for each commit that changed a page or upload, each comment, and each step of a proposal. */
export async function announcementsOf(
  wiki: Wiki,
  { commits, events }: Gathered,
): Promise<Announcement[]> {
  const tables = await wiki.tables();
  const changes = await inSlices(commits, (revision): Announcement[] => {
    const [commit, names] = [
      tables.history.commit(revision),
      tables.activity.namesChangedBy(revision, mostNames),
    ];
    return commit && names.length > 0
      ? [{ id: revision, event: 'change', ...commitOf(commit), names }]
      : [];
  });
  return [...changes.flat(), ...events.flatMap((event) => announced(tables, event) ?? [])];
}

/** Posts one, signed as GitHub does, and gives the answer's status. Anything but 2xx is thrown. */
export async function announce(
  { url, secret }: Webhook,
  body: string,
  stop: AbortSignal,
): Promise<string> {
  const { id, event } = JSON.parse(body) as Announcement;
  const address = new URL(url);
  const headers = new Headers({
    'Content-Type': 'application/json',
    'User-Agent': 'pwp-wiki',
    'X-PWP-Event': event,
    'X-PWP-Delivery': id,
  });
  if (secret) {
    headers.set(
      'X-Hub-Signature-256',
      `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
    );
  }
  if (address.username || address.password) {
    const login = unescape(`${address.username}:${address.password}`);
    headers.set('Authorization', `Basic ${Buffer.from(login).toString('base64')}`);
    Object.assign(address, { username: '', password: '' });
  }
  const overdue = new AbortController();
  const timer = setTimeout(() => overdue.abort(new Error('It did not answer in time')), patience);
  const signal = AbortSignal.any([stop, overdue.signal]);
  const response = await fetch(address, {
    method: 'POST',
    headers,
    body,
    signal,
    redirect: 'manual',
  }).finally(() => clearTimeout(timer));
  await response.body?.cancel();
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return `HTTP ${response.status}`;
}

function announced({ proposals }: Tables, event: TalkEvent): Announcement | undefined {
  const { id, subject, by: author, at } = event;
  const common = { id, author, date: new Date(at) };
  if (event.kind === 'comment') {
    const { page, proposal, text } = event;
    const revision = page?.revision ?? proposals.withId(proposal ?? '')?.head ?? noOid;
    return {
      ...common,
      event: 'comment',
      revision,
      name: page && nameAt(page.path),
      proposal,
      text,
    };
  }
  const proposal = proposals.withId(subject);
  if (!proposal || (event.kind !== 'propose' && event.kind !== 'close')) return undefined;
  const [state, revision] =
    event.kind === 'propose'
      ? ['open', event.head]
      : [event.state, event.revision ?? proposal.head];
  return {
    ...common,
    event: 'proposal',
    revision,
    proposal: subject,
    state,
    title: proposal.title,
  };
}
