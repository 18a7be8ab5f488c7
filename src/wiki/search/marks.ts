import { folded, patternOf, termsOf } from '../../text/words.js';

/** Our own HTML has no `<` or `>` inside an attribute. A formula is no place for a mark. */
const markup = /(<math\b[^]*?<\/math>|<[^>]*>|&#?\w+;)/;
const maxLength = 500_000;

/** A page's HTML with some words marked, as a search result leads to it. */
export function withMarks(html: string, words: string): string {
  const terms = termsOf(words).slice(0, 16);
  if (terms.length === 0 || html.length > maxLength) return html;
  const pattern = patternOf(terms);
  const marked = (text: string): string => {
    const searched = folded(text);
    if (searched.length !== text.length) return text;
    let [result, done] = ['', 0];
    for (const { 0: match, index } of searched.matchAll(pattern)) {
      result += `${text.slice(done, index)}<mark>${text.slice(index, index + match.length)}</mark>`;
      done = index + match.length;
    }
    return result + text.slice(done);
  };
  return html
    .split(markup)
    .map((part, at) => (at % 2 === 0 ? marked(part) : part))
    .join('');
}
