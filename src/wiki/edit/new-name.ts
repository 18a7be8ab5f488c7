// The names that a new page or upload may have.
import { isHiddenPage, type Identity } from '../../catalog/identity.js';
import { isPlainPath } from '../../git/paths.js';
import { uploadFolder } from '../../links/endings.js';
import { caseKey } from '../../links/keys.js';
import { Refusal } from '../../Refusal.js';
import { printable } from '../../text/characters.js';

/** With its folders. */
export const maxNameBytes = 200;

/** Refuses a new name that would break a clone on Windows or macOS, or could not be linked. */
export function checkNewName(identity: Identity): void {
  const problem = problemWith(identity);
  if (problem === undefined) return;
  const shown = printable(identity.name);
  const subject = shown && shown.length <= maxNameBytes ? `The name "${shown}"` : 'The name';
  throw new Refusal('bad_name', `${subject} ${problem}.`);
}

/** What is wrong with a new name, if anything, as the end of a sentence. */
export function problemWith({ kind, name }: Identity): string | undefined {
  if (name === '') return 'is empty';
  const bytes = Buffer.byteLength(name);
  if (bytes > maxNameBytes) return `is ${bytes} bytes long, and the limit is ${maxNameBytes}`;
  if (/[\p{Cc}\u2028\u2029]/u.test(name)) return 'holds a control character';
  if (!name.isWellFormed() || !isPlainPath(name)) return 'holds a character that cannot be stored';

  const unfitForWindows = /[\\:*?"<>|]/.exec(name)?.[0];
  if (unfitForWindows) return `holds ${unfitForWindows}, which Windows forbids in a file name`;
  const unfitForLinks = /[[\]#]/.exec(name)?.[0];
  if (unfitForLinks) return `holds ${unfitForLinks}, which a link could not spell`;
  if (kind === 'page' && caseKey(name).startsWith(uploadFolder)) {
    return `is under ${uploadFolder}, which is kept for uploads`;
  }

  // The dot of a page such as `.NET` hides nothing.
  const isDotted = kind === 'page' && !isHiddenPage(name);
  const segments = (isDotted ? name.replace(/(?<=^|\/)\./, '_') : name).split('/');
  const isWholeFileName = (at: number): boolean => kind === 'upload' || at < segments.length - 1;
  return segments.map((each, at) => problemWithSegment(each, isWholeFileName(at))).find(Boolean);
}

function problemWithSegment(segment: string, isWholeFileName: boolean): string | undefined {
  // macOS ignores these invisible characters in a file name.
  const visible = segment.replace(/[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g, '');
  if (visible === '') return 'has a slash with nothing before or after it';
  if (visible.startsWith('.')) return 'has a part that starts with a dot, which would hide it';
  if (visible.startsWith(' ')) {
    return 'has a part that starts with a space, which a link would drop';
  }
  if (/[. ]$/.test(visible)) return 'has a part that ends in a dot or space, which Windows drops';
  if (/^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i.test(segment)) {
    return `uses ${segment}, which is the name of a device on Windows`;
  }
  // `git~1` is how Windows spells `.git`, and git refuses it for that reason.
  if (isWholeFileName && segment.length <= 8 && /~\d+$/.test(segment)) {
    return `uses ${segment}, which Windows may take for the short name of another file`;
  }
  return undefined;
}
