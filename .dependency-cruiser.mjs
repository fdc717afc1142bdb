// The floors of lib/, from the lowest up. docs/architecture.md says what each is for.
const FLOORS = [
  'base/',
  'objects/',
  'model/',
  'routing/',
  'editing/',
  'apis/',
  '(analysis|controllers)/',
  'features/',
  'engine\\.ts',
  'evaluate\\.ts',
];

const importsOnlyDown = FLOORS.slice(0, -1).map((floor, level) => ({
  name: 'imports-go-down',
  severity: 'error',
  from: { path: `^lib/${floor}` },
  to: { path: FLOORS.slice(level + 1).map((above) => `^lib/${above}`) },
}));

/** A floor, or a folder on one. */
const FOLDER = ['^lib/[^/]+$', '^lib/[^/]+/[^/]+$'];

const config = {
  forbidden: [
    ...importsOnlyDown,
    {
      name: 'only-the-engine-imports-a-controller',
      severity: 'error',
      from: { pathNot: ['^lib/engine\\.ts', '^lib/controllers/'] },
      to: { path: '^lib/controllers/' },
    },
    {
      name: 'a-controller-imports-no-other',
      severity: 'error',
      from: { path: '^lib/controllers/([^/]+)/' },
      to: { path: '^lib/(controllers|analysis)/', pathNot: '^lib/controllers/$1/' },
    },
    {
      name: 'no-circle-among-folders',
      severity: 'error',
      scope: 'folder',
      from: { path: FOLDER },
      to: { path: FOLDER, circular: true },
    },
  ],
  options: {
    includeOnly: '^(lib|server|components|app)/',
    exclude: ['\\.test\\.ts$', '^lib/testing/'],
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
  },
};

export default config;
