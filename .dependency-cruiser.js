const rule = (name, from, to) => ({ name, severity: 'error', from, to });
const SOURCE = '^(shared|main|preload|renderer)/';
const ELECTRON = '(^|node_modules/)electron(/|$)';

/** Imports point one way: clients → engine → shared. */
export default {
  forbidden: [
    rule('no-cycles', {}, { circular: true }),
    rule('imports-resolve', {}, { couldNotResolve: true }),
    rule('shared-imports-no-layer', { path: '^shared/' }, { path: '^(main|preload|renderer)/' }),
    rule(
      'engine-imports-no-client',
      { path: '^main/engine/' },
      { path: SOURCE, pathNot: '^(main/engine|shared)/' },
    ),
    rule(
      'clients-are-not-imported',
      { path: '^main/([^/]+)/' },
      { path: '^(main/(cli|desktop)|preload|renderer)/', pathNot: '^main/$1/' },
    ),
    rule(
      'rpc-asks-the-engine-as-a-client',
      { path: '^main/rpc/' },
      { path: '^main/', pathNot: '^main/(rpc|engine/(concurrency|disk|net))/' },
    ),
    // A browser loads the folder as it is.
    rule('extension-stands-alone', { path: '^extension/' }, { pathNot: '^extension/' }),
    rule(
      'window-imports-only-shared',
      { path: '^(preload|renderer)/' },
      { path: SOURCE, pathNot: '^($1|shared)/' },
    ),
    rule(
      'node-only-in-main',
      { path: '^(shared|preload|renderer)/' },
      { dependencyTypes: ['core'] },
    ),
    rule(
      'electron-only-in-desktop',
      { path: SOURCE, pathNot: '^(main/desktop|preload)/' },
      { path: ELECTRON },
    ),
    rule('source-imports-no-tooling', { path: SOURCE }, { path: '^(test|scripts)/' }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    // An import of a type alone crosses a layer too.
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
    },
  },
};
