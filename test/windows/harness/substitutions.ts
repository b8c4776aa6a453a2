import { join, relative } from 'node:path';
import { normalizePath, type Plugin } from 'vite';
import { CHECKOUT } from '../../../scripts/checkout.ts';

const LINUX_MODULES =
  /^test\/support\/(nginx|logins|proxies|servers\/([\w-]+-servers?|server-process))\.ts$/;
/** Those of their exports that run a Linux program. The two that are left out run code of the test. */
const LINUX_EXPORTS =
  /^export ((?:async )?function) ((?!startHttpsProxy|startServerProcess)start\w+|makeKey|makeCertificate|serverAccount)\b/gm;
const BUILT_INS: Record<string, string> = {
  'node:fs': 'fs.ts',
  'node:child_process': 'child-process.ts',
};
const WORKER_POOL = 'main/engine/core/workers/pool.ts';
const SOURCE_WORKER = "'../../worker.ts'";

const inHarness = (name: string) => normalizePath(join(import.meta.dirname, name));
const inCheckout = (id: string) => normalizePath(relative(CHECKOUT, id));

/** Every engine starts several threads, and under Wine each takes a second to load from source. */
function withBuiltWorker(source: string): string {
  if (!source.includes(SOURCE_WORKER)) throw new Error(`${WORKER_POOL} names another worker.`);
  return source.replace(SOURCE_WORKER, "'../../../../dist/main/worker.cjs'");
}

/** Lets tests that were written for Linux run on Windows as they are. */
export function substitutions(): Plugin {
  return {
    name: 'windows-substitutions',
    enforce: 'pre',
    transform(source, id) {
      const module = inCheckout(id);
      if (module === WORKER_POOL) return { code: withBuiltWorker(source), map: null };
      if (!module.startsWith('test/') || module.startsWith('test/windows/')) return undefined;
      let code = source.replace(/(?<=from ')node:\w+(?=')/g, (name) =>
        BUILT_INS[name] ? inHarness(BUILT_INS[name]) : name,
      );
      if (LINUX_MODULES.test(module)) {
        code = code.replace(LINUX_EXPORTS, (_, keywords: string, name: string) => {
          const remote = `onLinux(${JSON.stringify({ module: `../../../${module}`, name })})`;
          return `export const ${name} = ${remote}; ${keywords} ${name}OnLinux`;
        });
        code += `import { onLinux } from '${inHarness('linux-calls.ts')}';`;
      }
      // No line has moved.
      return { code, map: null };
    },
  };
}
