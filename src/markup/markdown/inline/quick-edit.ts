/** PWP's own QuickEdit mark, which works in both markups. */

import type { Findings } from '../../findings.js';
import type { Fragment } from '../../source/Fragment.js';
import { leaf, type Construct } from '../engine/construct.js';

/** `!--(+)--!` */
export const quickEdit: Construct = {
  inline: {
    starts: '!',
    pattern: /!--\(\+\)--!/y,
    read: leaf((_match, { typed, page }) => {
      noteQuickEditMark(typed, page.findings);
      return [];
    }),
  },
};

/** Records where a QuickEdit mark ends in the source. */
export function noteQuickEditMark(mark: Fragment, findings: Findings): void {
  findings.quickEditMarks.push(mark.origin + mark.text.length);
  findings.comments.push({ text: '(+)', offset: mark.origin });
}
