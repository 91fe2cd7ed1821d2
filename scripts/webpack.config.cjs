// Merged into JupyterLab's own webpack configuration. Types are checked by `npm run check`.
const { EsbuildPlugin } = require('esbuild-loader');

module.exports = {
  resolve: { extensions: ['.ts', '.js', '.mjs'] },
  module: {
    rules: [
      { test: /\.ts$/, loader: 'esbuild-loader', options: { target: 'es2022' } },
      { test: /\.wgsl$/, type: 'asset/source' },
    ],
  },
  // With its default format, esbuild would hide the global through which JupyterLab finds us.
  optimization: { minimizer: [new EsbuildPlugin({ target: 'es2022', format: undefined })] },
  performance: { hints: false },
};
