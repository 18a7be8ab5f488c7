/** Lets Tab reach the code, formulas and tables that scroll sideways. Safari would pass them by. */
export function reachScrollersByKeyboard(root: ParentNode): void {
  const blocks = [...root.querySelectorAll<HTMLElement>('.prose :is(pre, table, .maths)')];
  for (const block of blocks.filter((each) => each.scrollWidth > each.clientWidth)) {
    block.tabIndex = 0;
  }
}
