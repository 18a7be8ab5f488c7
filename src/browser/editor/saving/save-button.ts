/** Ctrl-S saves from any field. On a phone, Save stays at the top of what the keyboard leaves in view. */
export function keepSaveInReach(form: HTMLFormElement, signal: AbortSignal): void {
  const onKey = (event: KeyboardEvent): void => {
    if (!isSaveKey(event)) return;
    event.preventDefault();
    form.requestSubmit();
  };
  document.addEventListener('keydown', onKey, { signal });
  const follow = (): void =>
    form.style.setProperty('--in-view', `${visualViewport?.offsetTop ?? 0}px`);
  for (const type of ['scroll', 'resize']) {
    visualViewport?.addEventListener(type, follow, { signal });
  }
}

function isSaveKey({ ctrlKey, metaKey, altKey, key, code }: KeyboardEvent): boolean {
  // Windows reports AltGr as Ctrl and Alt, and AltGr-S types a letter on some keyboards.
  if (!(ctrlKey || metaKey) || altKey) return false;
  // A keyboard in another script has no S, so there the key's place counts.
  return /^[ -~]$/.test(key) ? key.toLowerCase() === 's' : code === 'KeyS';
}
