export * from './errors.ts';
export * from './separation-options.ts';
