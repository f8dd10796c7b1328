export default {
  roots: ['<rootDir>/apps', '<rootDir>/libs', '<rootDir>/bench'],
  testMatch: ['**/*.spec.ts'],
  transform: { '\\.ts$': '@swc/jest' },
  extensionsToTreatAsEsm: ['.ts'],
  testEnvironment: '<rootDir>/testing/jest-environment.js',
  testEnvironmentOptions: { customExportConditions: ['stemhouse-source', 'node'] },
  // A ceiling for hangs, not a measure of speed.
  testTimeout: 180_000,
  maxWorkers: 2,
};
