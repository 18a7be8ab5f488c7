/** Gives `undefined` if the action throws, as the browser's storage does when it is full or switched off. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
