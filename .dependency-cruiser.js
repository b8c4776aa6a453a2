const rule = (name, from, to) => ({ name, severity: 'error', from, to });
const SOURCE = '^(shared|main|preload|renderer)/';
const ELECTRON = '(^|node_modules/)electron(/|$)';

const ENGINE = '^main/engine/';

/** The engine's folders from the top. Each imports only from rows below its own. */
const ENGINE_LAYERS = [
  '[^/]+$',
  'api/',
  'tasks/add/',
  'tasks/(?!add/)',
  'links/',
  'transfer/',
  'backends/',
  'http/',
  'credentials/',
  'queue/',
  'core/',
];
const inEngine = (folders) => folders.map((folder) => ENGINE + folder);

/** Imports point one way: clients → engine → base → shared. */
export default {
  forbidden: [
    rule('no-cycles', {}, { circular: true }),
    rule('imports-resolve', {}, { couldNotResolve: true }),
    rule('shared-imports-no-layer', { path: '^shared/' }, { path: '^(main|preload|renderer)/' }),
    rule(
      'engine-imports-no-client',
      { path: '^main/engine/' },
      { path: SOURCE, pathNot: '^(main/(engine|base)|shared)/' },
    ),
    ...ENGINE_LAYERS.slice(1).map((folder, index) =>
      rule(
        'engine-imports-point-down',
        { path: ENGINE + folder },
        { path: inEngine(ENGINE_LAYERS.slice(0, index + 1)) },
      ),
    ),
    rule(
      'engine-folders-are-listed',
      { path: ENGINE, pathNot: inEngine(ENGINE_LAYERS) },
      { path: SOURCE },
    ),
    rule(
      'task-kinds-are-independent',
      { path: `${ENGINE}tasks/([^/]+)/`, pathNot: `${ENGINE}tasks/add/` },
      { path: `${ENGINE}tasks/`, pathNot: `${ENGINE}tasks/$1/` },
    ),
    rule(
      'clients-use-the-engine-entry',
      { path: '^main/', pathNot: ENGINE },
      { path: ENGINE, pathNot: `${ENGINE}engine\\.ts$` },
    ),
    rule(
      'base-imports-only-shared',
      { path: '^main/base/' },
      { path: SOURCE, pathNot: '^(main/base|shared)/' },
    ),
    rule(
      'clients-are-not-imported',
      { path: '^main/([^/]+)/' },
      { path: '^(main/(cli|desktop)|preload|renderer)/', pathNot: '^main/$1/' },
    ),
    rule(
      'rpc-asks-the-engine-as-a-client',
      { path: '^main/rpc/' },
      { path: '^main/', pathNot: '^main/(rpc|base)/' },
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
