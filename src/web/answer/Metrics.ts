import type { Histogram, Registry } from 'prom-client';
import type { Vitals } from '../../wiki/find/vitals.js';

type Labels = Record<'method' | 'route' | 'status', string>;

const buckets = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 5, 30];
/** Until the first scrape, this many requests are kept for it. */
const mostEarly = 1000;

const gauges: readonly [name: string, help: string, read: (vitals: Vitals) => number][] = [
  ['pwp_pages', 'Pages in the wiki', ({ pages }) => pages],
  ['pwp_uploads', 'Uploads in the wiki', ({ uploads }) => uploads],
  [
    'pwp_writes_waiting',
    'Changes that are being saved, or wait for it',
    ({ waitingWrites }) => waitingWrites,
  ],
  ['pwp_indexing', '1 while many files are being read', ({ isIndexing }) => Number(isIndexing)],
  [
    'pwp_deliveries_waiting',
    'Mail and webhooks not yet sent',
    ({ waitingParcels }) => waitingParcels,
  ],
  [
    'pwp_sync_failing',
    '1 while sync fails or needs a person',
    ({ sync }) => Number(sync?.state === 'failing' || sync?.state === 'conflict'),
  ],
  [
    'pwp_sync_last_in_step_timestamp_seconds',
    'When the wiki last equalled its remote',
    ({ sync }) => Number(sync?.lastInStep ?? 0) / 1000,
  ],
];

/** Figures for Prometheus. A wiki that nobody scrapes neither loads the library nor keeps counting. */
export class Metrics {
  readonly #early: [Labels, seconds: number][] = [];
  #registry: Promise<Registry> | undefined;
  #requests: Histogram | undefined;
  #vitals: Vitals | undefined;

  /** Counts a request, by its route's pattern: an address would name a page. */
  count(
    request: { method: string; status: number; routerPath?: unknown },
    milliseconds: number,
  ): void {
    if (!this.#requests && this.#early.length >= mostEarly) return;
    const { method, status, routerPath } = request;
    const labels = {
      method,
      route: typeof routerPath === 'string' ? routerPath : 'other',
      status: String(status),
    };
    if (this.#requests) this.#requests.observe(labels, milliseconds / 1000);
    else this.#early.push([labels, milliseconds / 1000]);
  }

  async report(vitals: Vitals): Promise<{ type: string; text: string }> {
    const registry = await (this.#registry ??= this.#register());
    this.#vitals = vitals;
    return { type: registry.contentType, text: await registry.metrics() };
  }

  async #register(): Promise<Registry> {
    const client = await import('prom-client');
    const register = new client.Registry();
    client.collectDefaultMetrics({ register });
    // These repeat others, under names that Prometheus keeps for counters.
    for (const kind of ['handles', 'requests', 'resources']) {
      register.removeSingleMetric(`nodejs_active_${kind}_total`);
    }
    for (const [name, help, read] of gauges) {
      const gauge: InstanceType<typeof client.Gauge> = new client.Gauge({
        ...{ name, help, registers: [register] },
        collect: () => this.#vitals && gauge.set(read(this.#vitals)),
      });
    }
    this.#requests = new client.Histogram({
      name: 'pwp_http_request_duration_seconds',
      help: 'Requests, and how long they took',
      labelNames: ['method', 'route', 'status'],
      ...{ buckets, registers: [register] },
    });
    for (const [labels, seconds] of this.#early.splice(0)) this.#requests.observe(labels, seconds);
    return register;
  }
}
