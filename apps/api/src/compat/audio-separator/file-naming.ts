import { hash } from 'node:crypto';
import { outputFileName, safeFileName, type SeparationOptions, withoutExtension } from '#domain';

const capitalised = (text: string): string =>
  text.replaceAll('_', ' ').replace(/(?<=^| )./g, (letter) => letter.toUpperCase());

/** The original server's rule, which also suits Windows. The client writes to disk whatever name it is given. */
export function plainName(text: string): string {
  return text.replace(/[<>:"/\\|?*_]+/g, '_').replace(/^[_. ]+|(?<![_. ])[_. ]+$/g, '');
}

/** Such as `Vocals`. A sound and what it leaves are `Drums` and `No Drums`. */
export function stemLabel(stem: string, { description }: Pick<SeparationOptions, 'description'>): string {
  if (description === undefined) return capitalised(stem);
  return `${stem === 'residual' ? 'No ' : ''}${capitalised(description)}`;
}

/** The model as the request named it. */
export function modelLabel({ model, ensemble }: SeparationOptions): string {
  return ensemble?.preset ? `preset:${ensemble.preset}` : (model ?? 'default');
}

/** Of a stem that has no custom name, `{input}_({Stem})_{model}.{ext}`. */
export function stemFileName(inputName: string, stem: string, options: SeparationOptions, modelName: string): string {
  if (stem in (options.output_names ?? {})) return outputFileName(options, stem);
  const ending = safeFileName(plainName(`(${stemLabel(stem, options)})_${modelName}`).slice(0, 120));
  return safeFileName(plainName(withoutExtension(inputName)), `_${ending}.${options.format}`);
}

/** Each model's name up to its first dot, unless that would give two of them the same file names. */
export function shortModelNames(names: string[]): string[] {
  const short = names.map((name) => name.split('.', 1).join());
  return new Set(short).size === names.length ? short : names;
}

/** Of the name, not the content. */
export const fileHash = (filename: string): string => hash('sha256', filename).slice(0, 16);
