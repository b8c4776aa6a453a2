import type { Reporter, TestModule } from 'vitest/node';
import { UNSUPPORTED_FILES } from '../unsupported.ts';

/** Lists everything that did not run, under its reason. */
export class SkipReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]): void {
    const skipped = structuredClone(UNSUPPORTED_FILES);
    for (const module of modules) {
      for (const test of module.children.allTests()) {
        const result = test.result();
        if (result.state === 'skipped' && result.note)
          (skipped[result.note] ??= []).push(`${module.relativeModuleId} > ${test.fullName}`);
      }
    }
    for (const [reason, names] of Object.entries(skipped))
      console.log(`\nNot run. ${reason}\n${names.map((name) => `  ${name}`).join('\n')}`);
  }
}
