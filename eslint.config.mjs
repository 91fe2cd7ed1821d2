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
  layer('widget', [], ['@jupyterlab/**']),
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
