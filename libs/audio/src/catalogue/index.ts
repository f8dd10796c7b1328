export { type AddedModel, addModel } from './add-model.ts';
export { type Catalogue, catalogueEntry, loadCatalogue } from './catalogue.ts';
export { installModel, ModelFileMismatch } from './install-model.ts';
export { type ListedModel, listModels, sortByScore } from './list-models.ts';
export { canPull, type PullControl, pullModel } from './pull-model.ts';
export { loadUvrTable } from './uvr-models.ts';
