import { expect } from 'vitest';
import { test, visit } from './browser.js';

const table = 'Top\n\n| a | b |\n|---|---|\n| cc | dd |\n| ee | ff |\n\nEnd';
const at = (text: string, before: string) => text.replace(before, `‸${before}`);

/** A text with the cursor's place, the keys, and the file that results. */
const cases = {
  md: [
    ['hello won‸derful', 'Mod+b x', 'hello **wonxderful**'],
    ['‸one\n\n- a\n\n```\nb\n```', 'Mod+a Mod+b', '**one**\n\n- **a**\n\n```\nb\n```'],
    ['‸**a** and **b**', 'Mod+a Mod+b', '**a and b**'],
    ['> - a‸', 'Mod+a Mod+b', '> - **a**'],
    ['```\n1. a‸\n2. b\n```', 'Enter x', '```\n1. a\nx\n2. b\n```'],
    ['a **bo‸ld** b', 'Enter', 'a **bo**\n\n**ld** b'],
    ['- _a‸ b_', 'Enter', '- _a_\n- _b_'],
    ['[the‸ docs](https://e.com) b', 'Enter', '[the docs](https://e.com)\n\nb'],
    ['## ‸Head', 'Enter', '\n\n## Head'],
    ['## ‸Head', 'Backspace', 'Head'],
    ['- a‸\n- [ ] b', 'Delete', '- ab'],
    ['Top‸\n\n## Head', 'Delete Delete', 'TopHead'],
    ['- aa\n- ‸bb\n- cc', 'Backspace', '- aa\n\nbb\n- cc'],
    ['One‸\n\nTwo', 'ArrowDown x', 'One\n\nx\n\nTwo'],
    ['!wow‸', 'Enter x', '!wow\n\nx'],
    ['```js\n‸a\n```', 'Backspace Tab', '```js\n  a\n```'],
    ['```\na\n```\n\n‸End', 'Backspace Backspace', '```\na\n```\nEnd'],
    ['```\na‸\n```', 'ArrowDown ArrowDown x', '```\na\n```\n\nx'],
    ['a ![](b.png)‸', 'Backspace', 'a '],
    ['1. a‸\n2. b\n   - c\n3. d', 'Enter x', '1. a\n2. x\n3. b\n   - c\n4. d'],
    ['> a‸', 'Enter b Enter Enter c', '> a\n>\n> b\n\nc'],
    ['| ‸a |\n|---|', 'ArrowUp x', 'x\n\n| a |\n|---|'],
    [at(table, ' | dd'), 'Shift+End x', table.replace('cc | dd', 'ccx | ')],
    [at(table, ' | dd'), 'Alt+ArrowUp', table],
    [at(table, ' | dd'), 'Shift+End Mod+b', table.replace('dd', '**dd**')],
    [at(table, '\n\n| a'), 'Delete Delete Delete', table.replace('\n\n', '\n')],
    [at(table, 'End'), 'Backspace Backspace', table],
    [at(table, 'Top'), 'Mod+a x', 'x'],
  ],
  pwp: [
    ['un‸happy', 'Shift+Home Mod+b', '++unhappy++'],
    ['== Head‸ ==', 'Enter x', '== Head ==\n\nx'],
    ['== Head‸ ==', 'Mod+a Mod+b', '== ++Head++ =='],
    ['* a\n** b‸\n* c', 'Enter x', '* a\n** b\n** x\n* c'],
    ['o‸ two', 'Backspace', 'two'],
    ['* a‸\n* {{todo}} b', 'Delete', '* ab'],
    [
      '{{callout:note}}\na‸\n{{/callout}}',
      'Enter Enter x',
      '{{callout:note}}\na\n{{/callout}}\n\nx',
    ],
    [',!-\na‸\n-!', 'ArrowDown ArrowDown x', ',!-\na\n-!\n\nx'],
    ['|| a || b ||\n\n‸End', 'Backspace Backspace Backspace', '|| a || b ||\n\nEnd'],
  ],
};

test.each(Object.entries(cases))('in the visual mode, keys leave %s sound', async (format, all) => {
  const files = all.map(([text], number) => [`P${number}.${format}`, text.replace('‸', '')]);
  const { open, repo, refusals } = await visit({ ...Object.fromEntries(files), 'b.png': '' });
  refusals.push(404);
  const tab = await open('');
  for (const [number, [text, keys, wanted]] of all.entries()) {
    await tab.page.goto(`edit/P${number}`);
    await tab.button('Source').click();
    await tab.press('Mod+Home', ...Array<string>(text.indexOf('‸')).fill('ArrowRight'));
    await tab.button('Source').click();
    await tab.press(...keys.split(' '));
    await tab.submit('Save');
    expect.soft(repo.read(`P${number}.${format}`).toString(), `${text} ${keys}`).toBe(wanted);
  }
});
