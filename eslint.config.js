import vue from 'eslint-plugin-vue';
import typescript from 'typescript-eslint';
import vueParser from 'vue-eslint-parser';

const ELECTRON = '^electron$';
const NODE = '^node:';
const from = (...folders) => `^(#|(\\.\\./)+)(main/)?(${folders.join('|')})/`;
const HOSTS = ['desktop', 'browser', 'cli'];
const TOPICS =
  'overview sites batches cards people custody conflicts formats desk smart-cards lists print upkeep lock'.split(' ');
const ABOVE = `^(#main/service/|(\\.\\./)+)((${TOPICS.join('|')})/|(service|handlers|watch|demo)\\b)`;

/** Imports run one way. Each layer lists what it may not reach. */
const FORBIDDEN = {
  'core/**': [ELECTRON, NODE, '^vue', from('db', 'main', 'renderer', 'preload')],
  'renderer/**': [ELECTRON, NODE, from('db', 'main', 'preload')],
  'preload/**': [NODE, from('db', 'main', 'renderer')],
  'db/**': [ELECTRON, from('main', 'renderer', 'preload')],
  'main/{drivers,tables,pdf,pictures}/**': [ELECTRON, from('db', 'renderer', 'service', ...HOSTS)],
  'main/service/**': [ELECTRON, from('renderer', ...HOSTS)],
  'main/service/{runtime,lookups}/**': [ELECTRON, from('renderer', ...HOSTS), ABOVE],
  'main/{browser,cli}/**': [ELECTRON, from('db', 'renderer', 'drivers', 'tables', 'pdf', 'desktop')],
  'main/desktop/**': [from('db', 'renderer', 'drivers', 'tables', 'pdf', 'browser', 'cli')],
};

export default typescript.config(
  { ignores: ['out', '.cache', 'release', 'test-results', 'renderer/*.d.ts'] },
  typescript.configs.recommended,
  vue.configs['flat/essential'],
  {
    files: ['**/*.vue'],
    languageOptions: { parser: vueParser, parserOptions: { parser: typescript.parser } },
    rules: { 'vue/no-v-html': 'error' },
  },
  {
    files: ['**/*.{ts,vue}'],
    rules: { eqeqeq: 'error', '@typescript-eslint/no-non-null-assertion': 'error' },
  },
  {
    files: ['{core,db,main,preload,renderer}/**/*.{ts,vue}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['{core,db,main,preload}/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
    },
  },
  Object.entries(FORBIDDEN).map(([files, patterns]) => ({
    files: [files],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: patterns.map((regex) => ({ regex, message: 'Imports run one way: see docs/architecture.md.' })) },
      ],
    },
  })),
);
