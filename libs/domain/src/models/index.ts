export * from './ensemble-options.ts';
export * from './manifest.ts';
export { isolatableSounds, takesFreeText } from './outputs.ts';
export * from './own-stems.ts';
export { modelPassSettings, rankModels } from './picker.ts';
export * from './plan.ts';
export * from './stems.ts';
