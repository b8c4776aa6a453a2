import { join } from 'node:path';
import type { InlineConfig } from 'vite';
import manifest from '../package.json' with { type: 'json' };
import { CHECKOUT } from './checkout.ts';

// The oldest runtime is the fallback Electron.
const NODE_TARGET = 'node20.18';
const CHROME_TARGET = 'chrome130';
// ssh2 tries to load these two accelerators, and does without them.
const OPTIONAL_NATIVE_CODE = /^cpu-features$|\/sshcrypto\.node$/;
// Bundling drops the libraries' own licence files.
const LICENCES = { fileName: 'third-party-licences.md' };

/** Everything is bundled, except Electron and `dependencies`, which holds the native modules. */
function commonJsBundle(outDir: string, input: Record<string, string>): InlineConfig {
  const external = ['electron', ...Object.keys(manifest.dependencies)];
  return {
    configFile: false,
    root: CHECKOUT,
    logLevel: 'warn',
    publicDir: false,
    ssr: { noExternal: true, external },
    build: {
      ssr: true,
      outDir,
      target: NODE_TARGET,
      license: LICENCES,
      reportCompressedSize: false,
      rolldownOptions: {
        input,
        external: (id) =>
          OPTIONAL_NATIVE_CODE.test(id) ||
          external.some((name) => id === name || id.startsWith(`${name}/`)),
        output: {
          format: 'cjs',
          // One flat folder, so that any chunk finds worker.cjs beside itself.
          entryFileNames: '[name].cjs',
          chunkFileNames: '[name]-[hash].cjs',
          // A real import() would start Node's ES module loader, which slows the command's start.
          dynamicImportInCjs: false,
        },
      },
    },
  };
}

/** The vite configuration of each part of `dist/`. */
export const BUNDLES = {
  main: () =>
    commonJsBundle('dist/main', {
      cli: 'main/cli/main.ts',
      desktop: 'main/desktop/main.ts',
      worker: 'main/engine/worker.ts',
    }),
  // A sandboxed preload script has to be one CommonJS file.
  preload: () => commonJsBundle('dist/preload', { bridge: 'preload/bridge.ts' }),
  renderer: (): InlineConfig => ({
    configFile: false,
    root: join(CHECKOUT, 'renderer'),
    logLevel: 'warn',
    build: {
      outDir: '../dist/renderer',
      emptyOutDir: true,
      target: CHROME_TARGET,
      license: LICENCES,
      // The content policy allows no data: addresses.
      assetsInlineLimit: 0,
      reportCompressedSize: false,
      // The window loads from disk, where the web's advice on chunk sizes does not apply.
      chunkSizeWarningLimit: 2000,
      rolldownOptions: {
        // Libraries mark their files "use client" for server rendering, which the window has none of.
        onwarn: (warning, warn) => warning.code === 'MODULE_LEVEL_DIRECTIVE' || warn(warning),
      },
    },
  }),
};
