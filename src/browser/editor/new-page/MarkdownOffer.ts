import { readCookie, setCookie } from '../../cookies.js';
import { button, element } from '../../dom.js';

const cookie = 'pwp_format';
/** In characters. */
export const longestLookedAt = 20_000;

/** What Markdown has, and a page in PWP markup hardly would. */
const signs = [
  /^# \S.*\n\n|(?:^|\n\n)#{2,6} \S/,
  /(?<![*\w])\*\*\w[^*\n]*\*\*/,
  /\[[^[\]\n]+\]\([^\s()]+\)/,
  /^(?:```|- \S|> \S|1\. \S|\| *:?-{3})/m,
  /(?<!\S)`[^`\n]+`/,
];

/** Whether a text seems to be typed in Markdown. */
export function looksLikeMarkdown(text: string): boolean {
  const open = text
    .slice(0, longestLookedAt)
    .replace(/!-[^]*?-!|\{\{(code|diagram)[^]*?\{\{\/\1\}\}/g, '');
  return signs.some((sign) => sign.test(open));
}

/** Offers the other markup to someone who types Markdown into a new PWP page, until they have answered once. */
export class MarkdownOffer {
  readonly #notice: HTMLElement;
  readonly #desk: Element;

  constructor(desk: Element, onAnswer: (isTaken: boolean) => void) {
    const answer = (label: string, format: string): HTMLElement =>
      button(label, () => {
        setCookie(cookie, format);
        this.#notice.remove();
        onAnswer(format === 'md');
      });
    this.#desk = desk;
    this.#notice = element(
      'p',
      { class: 'notice', role: 'status' },
      element('span', {}, 'That looks like Markdown, and this page is in PWP markup.'),
      answer('Switch to Markdown', 'md'),
      answer('Keep PWP', 'pwp'),
    );
  }

  /** Forgets that the offer was taken, since PWP markup has now been chosen. */
  static noteChoiceOfPwp(): void {
    if (readCookie(cookie) === 'md') setCookie(cookie, 'pwp');
  }

  consider(isPwp: boolean, text: string): void {
    const isDue = isPwp && readCookie(cookie) !== 'pwp' && looksLikeMarkdown(text);
    if (!isDue) this.#notice.remove();
    // Below the text, so that the line being typed stays where it is.
    else if (!this.#notice.isConnected) this.#desk.after(this.#notice);
  }
}
