/** Puts text on the clipboard, and tells whether that worked. Failing that, `select` has selected it. */
export async function copyText(text: string, select: () => void): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    select();
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- over plain HTTP there is no other way
    return document.execCommand('copy');
  }
}
