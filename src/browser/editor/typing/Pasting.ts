import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { encodeName } from '../../../wiki/Addresses.js';
import { addressOf, convert } from '../../server.js';
import { ServerError } from '../../ServerError.js';
import type { Alert } from '../Alert.js';
import type { EditForm } from '../EditForm.js';
import { isInCode } from '../languages/markups.js';
import { fillCells } from '../tables/commands.js';
import { Grid } from '../tables/Grid.js';
import { insert } from './changes.js';
import { cellsAsHtml, cellsIn, picturesIn } from './clipboard.js';
import { linkSelection } from './formatting.js';
import type { Uploads } from './Uploads.js';

const mostCells = 500;

/** The marks after our own links are no part of their words. */
const ownMarks =
  /<span class="recent"[^>]*>\*<\/span>|<sup title="This does not exist yet"[^>]*>\?<\/sup>/g;

/** Pastes documents, web pages and spreadsheet cells with their structure. With Shift, the text is as it comes. */
export class Pasting {
  readonly extension: Extension = EditorView.domEventHandlers({
    keydown: ({ shiftKey, key }) => void (this.#wantsPlain = shiftKey && key !== 'Insert'),
    keyup: () => void (this.#wantsPlain = false),
    paste: ({ clipboardData }, view) => clipboardData !== null && this.#paste(view, clipboardData),
  });
  readonly #form: EditForm;
  readonly #uploads: Uploads;
  readonly #alert: Alert;
  #wantsPlain = false;

  constructor(form: EditForm, uploads: Uploads, alert: Alert) {
    this.#form = form;
    this.#uploads = uploads;
    this.#alert = alert;
  }

  #paste(view: EditorView, data: DataTransfer): boolean {
    const { state } = view;
    const plain = data.getData('text/plain');
    // A code editor's HTML only holds its colours.
    const isRaw = this.#wantsPlain || isInCode(state) || data.types.includes('vscode-editor-data');
    const given = isRaw ? '' : data.getData('text/html');
    if (!isRaw && linkSelection(view, plain)) return true;
    const spot = Grid.spot(state);
    const isCells = /<table/i.test(given) || plain.includes('\t');
    if (spot && plain !== '' && (isCells || given === '')) {
      const rows = isCells ? cellsIn(plain) : [[plain.replace(/^\n+|\n+$/g, '')]];
      if (rows.flat().length <= mostCells) fillCells(view, spot, rows);
      else this.#alert.show(`Over ${mostCells} cells must be pasted as a table of their own.`);
      return true;
    }
    const html = isRaw ? undefined : given || cellsAsHtml(plain);
    if (!html) return false;

    insert(view, '');
    const pictures = picturesIn(html, data.getData('text/rtf'));
    this.#uploads.hold(view, view.state.selection.main.head, 'Pasting…', () =>
      this.#convert(html, pictures, plain),
    );
    return true;
  }

  async #convert(
    given: string,
    pictures: Map<string, File>,
    plain: string,
  ): Promise<{ text: string; isWhole: boolean }> {
    const root = location.origin + addressOf('');
    let html = given
      .replace(ownMarks, '')
      .replaceAll(`"${root}wiki/`, '"/wiki/')
      .replaceAll(`"${root}files/`, '"/files/');
    let isWhole = true;
    for (const [source, file] of pictures) {
      const upload = await this.#uploads.upload(file);
      isWhole &&= upload !== undefined;
      html = html.replaceAll(source, upload ? `/${encodeName(upload.name)}` : '');
    }
    try {
      const { name: page, format: to } = this.#form;
      const { text, losses } = await convert({ text: html, from: 'html', to, page });
      if (losses.length > 0 && isWhole) {
        this.#alert.show(`Not all of it could be pasted as it was. ${losses.join(' ')}`);
      }
      const edge = (pattern: RegExp): string =>
        pattern.test(plain) && !plain.includes('\n') ? ' ' : '';
      return { text: text === '' ? plain : edge(/^\s/) + text.trimEnd() + edge(/\s$/), isWhole };
    } catch (error) {
      this.#alert.showFailure('So it was pasted as plain text.', ServerError.from(error));
      return { text: plain, isWhole };
    }
  }
}
