/** Blocks between a line that opens them and one that closes them. Without the second, both are text. */

import { addBlock, closeBlock, type Construct, type Line } from '../engine/construct.js';
import { closingLine, readBodyUpTo } from '../engine/lines.js';
import { addCalloutTitle, enterCallout } from './callouts.js';
import { addFenced, isVerbatim } from './fence.js';

/** `::: tip Why`, `:::tip[Why]`, or pandoc's `::: {.tip}`. */
const colons = /^:{3,} ?(?:\{\.([\w-]{1,40})[^{}]*\}|([a-z][\w-]{0,40})(?:\[(.*)\]| (.*))?)$/i;
const closingColons = /^:{3,}$/;

const hint = /^\{% hint(?: style="([a-z]{1,40})")?[^%]{0,100}%\}$/;
const closingHint = /^\{% endhint %\}$/;

/** Colons make a callout, except where Azure DevOps uses them for a diagram, a formula or a film. */
export const fencedCallout: Construct = {
  block: {
    starts: ':',
    pattern: colons,
    read([, className, type = className ?? '', bracketed, title = bracketed], at) {
      const { state, line } = at;
      const closer = closingLine(at, colons, closingColons);
      if (closer === undefined || at.silent) return closer !== undefined;

      if (isVerbatim(type)) {
        addFenced(at, type, state.getLines(line + 1, closer, state.sCount[line] ?? 0, true));
        state.line = closer + 1;
      } else if (type === 'video') {
        readBodyUpTo(at, closer);
      } else {
        readCallout(at, closer, type, title);
      }
      return true;
    },
  },
};

/** GitBook's `{% hint style="info" %}`. */
export const hintCallout: Construct = {
  block: {
    starts: '{',
    pattern: hint,
    read([, type = 'info'], at) {
      const closer = closingLine(at, hint, closingHint);
      if (closer !== undefined && !at.silent) readCallout(at, closer, type);
      return closer !== undefined;
    },
  },
};

function readCallout(at: Line, closer: number, type: string, title?: string): void {
  addBlock(at, enterCallout(type, type === 'details' ? 'closed' : undefined), 1);
  addCalloutTitle(at, title?.trim());
  readBodyUpTo(at, closer);
  closeBlock(at);
}
