import { button, element, showDialog } from '../dom.js';

/** Anything smaller is an icon or a badge. */
const smallest = 100;

/** A picture that is no link opens large, by a click or by Enter. */
export function enlargePictures(root: HTMLElement): void {
  const offer = (image: HTMLImageElement): void => {
    if (image.closest('a') || Math.max(image.naturalWidth / 2, image.naturalHeight) < smallest) {
      return;
    }
    image.classList.add('enlargeable');
    image.tabIndex = 0;
  };
  root.querySelectorAll('img').forEach(offer);
  root.addEventListener(
    'load',
    ({ target }) => target instanceof HTMLImageElement && offer(target),
    { capture: true },
  );

  const open = (event: Event): void => {
    const image = event.target;
    if (!(image instanceof HTMLImageElement && image.matches('.enlargeable'))) return;
    event.preventDefault();
    const large = element('img', { src: image.currentSrc, alt: image.alt });
    const dialog = showDialog(
      { class: 'enlarged', 'aria-label': 'Picture' },
      button('Close', () => dialog.close()),
      large,
    );
    dialog.addEventListener('click', () => dialog.close());
  };
  root.addEventListener('click', open);
  root.addEventListener('keydown', (event) => event.key === 'Enter' && open(event));
}
