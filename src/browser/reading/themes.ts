/** Changes between light and dark at once, without loading the screen again. */
export function switchThemeInPlace(form: HTMLFormElement): void {
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    const chosen = event.submitter as HTMLButtonElement;
    document.documentElement.dataset.theme = chosen.value;
    for (const each of form.querySelectorAll('button')) each.ariaPressed = String(each === chosen);
    const body = new URLSearchParams({ theme: chosen.value });
    // If the server cannot be told, the choice still holds for this screen.
    fetch(form.action, { method: 'POST', body, redirect: 'manual', keepalive: true }).catch(
      () => undefined,
    );
  });
}
