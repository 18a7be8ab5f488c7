/** How one attempt to deliver something ended. */
export interface Attempted {
  /** A webhook's address without its secrets, or `Mail to NAME`. */
  readonly receiver: string;
  readonly date: Date;
  readonly what: string;
  readonly isDelivered: boolean;
  readonly result: string;
}

/** The courier, as the rest of a server sees it. */
export interface Delivering {
  /** Says that the wiki has changed. */
  nudge(): void;
  /** The latest attempts, newest first; and how many parcels wait. */
  report(): { deliveries: Attempted[]; waiting: number };
  stop(): Promise<void>;
}
