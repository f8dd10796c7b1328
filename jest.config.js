export default {
  roots: [
    '<rootDir>/apps',
    '<rootDir>/libs',
    '<rootDir>/bench',
    '<rootDir>/checks',
    '<rootDir>/docker',
    '<rootDir>/infra',
  ],
  testMatch: ['**/*.spec.ts'],
  transform: { '\\.ts$': '@swc/jest' },
  extensionsToTreatAsEsm: ['.ts'],
  globalSetup: '<rootDir>/testing/jest-setup.ts',
  testEnvironment: '<rootDir>/testing/jest-environment.js',
  testEnvironmentOptions: { customExportConditions: ['stemhouse-source', 'node'] },
  // A ceiling for hangs, not a measure of speed.
  testTimeout: 420_000,
  maxWorkers: 2,
  // A worker keeps the modules of every spec it has run, and a large heap makes each collection and each fork slow.
  workerIdleMemoryLimit: '200MB',
};
