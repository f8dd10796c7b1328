export * from './interpretation.ts';
export { prepareLanguages } from './languages/read-language.ts';
export * from './suggestions.ts';
export * from './understand-description.ts';
export * from './understanding.ts';
