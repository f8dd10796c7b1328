export * from './interpretation.ts';
export * from './understand-description.ts';
export * from './understanding.ts';
