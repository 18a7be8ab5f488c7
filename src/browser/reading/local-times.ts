const format = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** Puts times into the reader's zone. The server's spelling, in UTC, becomes the tooltip. */
export function showLocalTimes(root: ParentNode): void {
  for (const time of root.querySelectorAll<HTMLTimeElement>('time:not(.prose time)')) {
    time.title = time.textContent;
    time.textContent = localTime(Date.parse(time.dateTime));
  }
}

/** A moment, as the reader's own system writes it. */
export function localTime(milliseconds: number): string {
  return format.format(milliseconds);
}
