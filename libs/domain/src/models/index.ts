export * from './ensemble-options.ts';
export * from './manifest.ts';
export { isolatableOwnStems, isolatableSounds, possibleSplits, takesFreeText } from './offer.ts';
export * from './own-stems.ts';
export { modelPassSettings, rankModels } from './picker.ts';
export * from './plan.ts';
export * from './stem-label.ts';
export * from './stems.ts';
