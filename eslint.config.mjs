import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

const hosts = ['@jupyter*/**', '@lumino/**'];

/** Holds a layer's imports to the one direction: plugin, widget, gpu, plan, presets, shader. */
function layer(name, above, packages = []) {
  const group = [...above.map((folder) => `**/../${folder}/**`), '**/jupyterlab_ext/**'];
  const patterns = [{ group: [...group, ...packages], message: 'Imports point one way.' }];
  return {
    files: [`src/${name}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

/** The parts of src/widget, lowest first. Its loose files, such as host.ts, lie below them all. */
const WIDGET_PARTS = [
  'ui',
  'pictures',
  'editor',
  'files',
  'time',
  'controls',
  'measures',
  'frames',
  'stage',
  'notices',
  'warnings',
  'why',
  'toolbar',
  'view',
  'hosts',
];

/** Holds files of src/widget to the parts below `above`. Only the hosts know of Jupyter. */
function widgetPart(files, above) {
  const packages = above.length > 0 ? ['@jupyter*/**'] : ['@jupyterlab/**'];
  const patterns = [
    { group: ['**/jupyterlab_ext/**', ...packages], message: 'Imports point one way.' },
  ];
  if (above.length > 0) {
    const toWidget = files.endsWith('**') ? '(\\.\\./)+' : '\\./';
    const regex = `^${toWidget}(${above.join('|')})(/|$)`;
    patterns.push({ regex, message: 'Imports point one way: see WIDGET_PARTS.' });
  }
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default typescript.config(
  { ignores: ['.venv', 'build', 'dist', 'jupyterlab_ext/labextension', '**/*.generated.*'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ['*.{cjs,mjs}', '{scripts,test,bench}/**'],
    languageOptions: { globals: { ...globals.node, ...globals.browser, ...globals.jest } },
    rules: {
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },
  widgetPart('src/widget/**', WIDGET_PARTS),
  widgetPart('src/widget/*.ts', WIDGET_PARTS),
  ...WIDGET_PARTS.flatMap((name, index) =>
    [`${name}/**`, `${name}.ts`].map((files) =>
      widgetPart(`src/widget/${files}`, WIDGET_PARTS.slice(index + 1)),
    ),
  ),
  layer('gpu', ['widget'], hosts),
  layer('plan', ['widget', 'gpu'], hosts),
  layer('presets', ['widget', 'gpu', 'plan'], hosts),
  layer('shader', ['widget', 'gpu', 'plan', 'presets'], hosts),
  {
    // These layers also run in the kernel's JavaScript engine, which has no browser objects.
    files: ['src/{shader,presets,plan}/**'],
    rules: {
      'no-restricted-globals': [
        'error',
        ...['window', 'document', 'navigator', 'console', 'TextEncoder', 'structuredClone'],
      ],
    },
  },
);
