import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noCircles } from './scripts/no-circles.js';

/** The folders of src/, top first. Each may import only from those after it. */
const layers = [
  'cli',
  'web',
  'agents',
  'publish',
  'importer',
  'views',
  'wiki',
  'catalog',
  'git',
  'jobs',
  'markup',
  'rights',
  'accounts',
  'links',
  'config',
  'text',
  'support',
];

/** Lower layers that a folder must not know of either. */
const strangers = {
  web: ['catalog', 'git', 'jobs', 'wiki/Store'],
  agents: ['catalog', 'git', 'jobs', 'wiki/Store'],
  git: ['jobs', 'markup', 'rights', 'accounts', 'links', 'config'],
  markup: ['rights', 'accounts', 'config'],
  links: ['config'],
};

const importRules = layers.map((layer, depth) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [...layers.slice(0, depth), ...(strangers[layer] ?? [])].map((other) => ({
          regex: `^(\\.\\./)+${other}[/.]`,
          message: `${layer}/ must not import from ${other}: see docs/architecture.md.`,
        })),
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist', 'repo'] },
  { languageOptions: { globals: globals.node } },
  js.configs.recommended,
  { rules: { curly: ['error', 'multi-line'], 'no-duplicate-imports': 'error' } },
  { files: ['test/**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked, tseslint.configs.stylisticTypeChecked],
    languageOptions: { parserOptions: { project: ['tsconfig.json', 'src/browser/tsconfig.json'] } },
    plugins: { pwp: { rules: { 'no-circles': noCircles } } },
    rules: {
      'pwp/no-circles': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  importRules,
  {
    // A route has the wiki as its user sees it, and hands that to an action. It opens no other door.
    files: ['src/web/**', 'src/agents/tools.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['store', 'repository', 'tables', 'frozen', 'cached', 'as'].map((property) => ({
          property,
          message: 'Call an action in wiki/ instead: see docs/architecture.md.',
        })),
        { object: 'Wiki', property: 'open', message: 'Use ctx.wiki.' },
      ],
    },
  },
  {
    files: ['src/browser/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `^(\\.\\./)+(?!text/(?:counted|diff|escape|merge|typos|words)|links/(?:addresses|endings)|markup/(?:content|pwp|source)/|views/tree|wiki/(?:Addresses|tree/entries)|publish/search-format)(${layers.join('|')})/`,
              message: 'browser/ may share only server modules that need nothing from Node.',
            },
          ],
        },
      ],
    },
  },
);
