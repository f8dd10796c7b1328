import {
  findModel,
  hasOwnStems,
  LEAD_VOCALS,
  type ModelManifest,
  offeredStems,
  ownStems,
  type SeparationOptions,
  separationOptionsSchema,
  StemhouseError,
  type StemName,
  stemsOfPlan,
} from '#domain';
import { parseInput } from '../../http/parse-input.ts';
import type { Fleet } from '../../models/fleet.ts';
import { plainName, stemLabel } from './file-naming.ts';
import { CLIENT_DEFAULTS, type SeparationForm } from './separation-form.ts';

type Draft = Partial<SeparationOptions>;

const DEFAULT_POST_PROCESS_THRESHOLD = 0.2;

const unsupported = (message: string): StemhouseError => new StemhouseError('unsupported_option', message);

/** The options of each job that a form asks for: one for each of `models`, or else one. Throws if any cannot run. */
export function optionsOfForm(form: SeparationForm, fleet: Fleet): [SeparationOptions, ...SeparationOptions[]] {
  if (form.preset) return [jobOptions(form, fleet, { ensemble: { preset: form.preset } })];
  const [first = form.model, ...others] = form.models ?? [];
  const ids = [first ?? '', ...others].map((name) => findModel(fleet.offered, name)?.id ?? name);
  if (new Set(ids).size < ids.length) throw unsupported('models: one model is named twice.');
  const optionsFor = (model: string | undefined): SeparationOptions =>
    jobOptions(form, fleet, { model }, others.length > 0 ? `_${model?.replace(/[./]/g, '_') ?? ''}` : '');
  return [optionsFor(first), ...others.map(optionsFor)];
}

/** The original server delivers whatever a model has, and its default has vocals and instrumental. */
export function stemsOfModel(manifest: ModelManifest | undefined): Draft {
  if (!manifest) return { stems: 2 };
  const offered = offeredStems(manifest);
  const has = (...stems: typeof offered): boolean => stems.every((stem) => offered.includes(stem));
  // To the original, a karaoke model's stems are vocals and instrumental too.
  if (hasOwnStems(manifest)) return { stems: has(LEAD_VOCALS, 'backing_vocals') && offered.length === 2 ? 2 : 4 };
  if (has('drums', 'bass', 'vocals')) return { stems: has('guitar', 'piano') ? 6 : 4 };
  const [own] = manifest.stems;
  if (has('vocals') || own === 'target') return { stems: 2 };
  return own === 'other' ? { single_stem: own } : { description: own };
}

function jobOptions(form: SeparationForm, fleet: Fleet, choice: Draft, nameSuffix = ''): SeparationOptions {
  const named = choice.model === undefined ? undefined : findModel(fleet.offered, choice.model);
  const lossy = form.output_format !== 'wav' && form.output_format !== 'flac';
  const base = parseInput(separationOptionsSchema, {
    ...choice,
    ...(form.output_single_stem ? singleStem(form.output_single_stem, named) : stemsOfModel(named)),
    format: form.output_format,
    bitrate_kbps: lossy ? form.output_bitrate : undefined,
    sample_rate: form.sample_rate,
    normalization_threshold: form.normalization_threshold,
    amplification_threshold: form.amplification_threshold,
  });
  const plan = fleet.plan(base);
  const running = plan.models.flatMap(({ id }) => findModel(fleet.offered, id) ?? []);
  const options = parseInput(separationOptionsSchema, {
    ...base,
    ...familyOptions(form, running, named !== undefined),
    output_names: customNames(form, base, stemsOfPlan(plan), nameSuffix),
  });
  fleet.plan(options);
  return options;
}

function singleStem(label: string, manifest: ModelManifest | undefined): Partial<Record<keyof Draft, unknown>> {
  const name = label.replaceAll(' ', '_');
  const own = manifest && hasOwnStems(manifest) ? ownStems(manifest) : [];
  const removed = own.includes(name) ? undefined : /^no_(\w+)$/.exec(name)?.[1];
  if (!removed) return { stems: stemsOfModel(manifest).stems, single_stem: name };
  // `No Reverb` is the other of a model's two stems.
  const [left, ...others] = own.filter((stem) => stem !== removed);
  if (own.includes(removed) && others.length === 0) return { single_stem: left };
  return { description: removed.replaceAll('_', ' '), single_stem: 'residual' };
}

function customNames(
  form: SeparationForm,
  options: SeparationOptions,
  stems: StemName[],
  suffix: string,
): Draft['output_names'] {
  const given = new Map(
    Object.entries(form.custom_output_names ?? {}).map(([stem, name]) => [stem.toLowerCase(), name]),
  );
  const names = stems.flatMap((stem) => {
    const name = given.get(stemLabel(stem, options).toLowerCase());
    return name === undefined ? [] : [[stem, plainName(name + suffix)] as const];
  });
  return names.length > 0 ? Object.fromEntries(names) : undefined;
}

/** The client sends every family's settings. Each counts only where a model of that family runs. */
function familyOptions(form: SeparationForm, running: ModelManifest[], modelIsNamed: boolean): Draft {
  // Whoever leaves the model to us has not asked for its family's defaults, which can double the price.
  const chosen = (field: keyof typeof CLIENT_DEFAULTS): number | undefined =>
    modelIsNamed || form[field] !== CLIENT_DEFAULTS[field] ? form[field] : undefined;

  const settings = running.map((manifest): Draft => {
    switch (manifest.architecture) {
      case 'demucs': {
        const shifts = chosen('demucs_shifts');
        // To Demucs, no shifts is one plain pass.
        return { shifts: shifts === 0 ? 1 : shifts, overlap: chosen('demucs_overlap') };
      }
      case 'mdx':
        return {
          overlap: chosen('mdx_overlap'),
          mdx_denoise: form.mdx_enable_denoise,
          invert_spectrum: form.invert_using_spec || undefined,
        };
      case 'vr':
        return {
          vr_aggression: chosen('vr_aggression'),
          vr_tta: form.vr_enable_tta,
          vr_high_end: form.vr_high_end_process || undefined,
          vr_post_process: form.vr_enable_post_process
            ? Number(form.vr_post_process_threshold ?? DEFAULT_POST_PROCESS_THRESHOLD)
            : undefined,
        };
      case 'roformer': {
        // For a RoFormer the field is the seconds from one segment's start to the next.
        const stepSeconds = chosen('mdxc_overlap');
        const { sample_rate, segment_frames } = manifest.parameters;
        return {
          overlap: stepSeconds ? Math.max(0, 1 - (stepSeconds * sample_rate) / segment_frames) : undefined,
          pitch_shift: form.mdxc_pitch_shift === 0 ? undefined : form.mdxc_pitch_shift,
        };
      }
      default:
        return {};
    }
  });
  const overlaps = settings.flatMap(({ overlap }) => overlap ?? []);
  const overlap = overlaps.length > 0 ? Math.max(...overlaps) : undefined;
  return { ...settings.reduce((all, one) => ({ ...all, ...one })), overlap };
}
