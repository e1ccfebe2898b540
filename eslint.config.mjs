import grafana from '@grafana/eslint-config';
import typescript from 'typescript-eslint';

const HOST = ['@grafana/*', '@emotion/*', 'react', 'react-dom', 'rxjs', 'lodash'];
const folders = (...names) => names.map((name) => `**/${name}/**`);

/** Imports flow toward the engine: each layer lists what it may not reach. */
const layer = (name, group) => ({
  files: [`src/${name}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ group, message: `src/${name} may not import this; see docs/architecture.md.` }] },
    ],
  },
});

export default [
  { ignores: ['dist', 'build', 'test-results', 'playwright-report', '**/node_modules'] },
  ...grafana,
  ...typescript.configs.recommended,
  {
    settings: { react: { version: '19' } },
    rules: {
      'react/prop-types': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  { files: ['scripts/**', 'bench/**', 'preview/**', 'tests/**'], rules: { 'no-console': 'off' } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  layer('engine', [...HOST, ...folders('analysis', 'frames', 'editors', 'datasource', 'panel')]),
  layer('analysis', [...HOST, ...folders('frames', 'editors', 'datasource', 'panel')]),
  layer('frames', ['react', '@grafana/ui', '@grafana/runtime', ...folders('editors', 'datasource', 'panel')]),
  layer('editors', folders('datasource', 'panel')),
  layer('datasource', folders('panel')),
  layer('panel', folders('datasource')),
  {
    files: ['src/engine/**'],
    rules: {
      'no-restricted-globals': ['error', 'window', 'document', 'performance'],
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: 'The engine is told the time.' },
        { object: 'Math', property: 'random', message: 'Use engine/math/random with a seed.' },
      ],
    },
  },
];
