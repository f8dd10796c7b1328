import * as fc from 'fast-check';
import { modelManifestSchema, stemNames, stemsOfPlan } from '#domain';
import { clientForm } from '#testing/audio-separator-form';
import { parseInput } from '../../http/parse-input.ts';
import { Fleet } from '../../models/fleet.ts';
import { shortModelNames, stemFileName, stemLabel } from './file-naming.ts';
import { optionsOfForm } from './form-to-options.ts';
import { modelsJson, modelsTable } from './model-listing.ts';
import { separationFormSchema } from './separation-form.ts';

const model = (id, architecture, stems, parameters, more) =>
  modelManifestSchema.parse({ id, name: id, architecture, stems, parameters, files: [{ name: 'm.onnx' }], ...more });
const scored = (vocals) => ({ scores: [{ source: 'Made up', sdr: { vocals } }] });
const BAND = ['drums', 'bass', 'other', 'vocals'];
const MDX = { fft_size: 4096, bins: 2048 };
const VR_BAND = { sample_rate: 44_100, fft_size: 2048, hop: 512, crop_start: 0, crop_stop: 1024 };
const models = [
  model('four', 'demucs', BAND, { stft: 'inside' }, { ...scored(9), aliases: ['four.yaml'] }),
  model('six', 'demucs', [...BAND, 'guitar', 'piano'], { stft: 'inside' }),
  model('mdx', 'mdx', ['instrumental'], MDX, scored(8)),
  model('kit', 'mdx', ['drums'], MDX),
  model('vr', 'vr', ['instrumental'], { bins: 1024, bands: [VR_BAND] }),
  model('rofo', 'roformer', ['vocals'], { segment_frames: 441_000, hop: 441, output: 'mask' }),
];
const fleet = new Fleet('1', models, () => true);

const jobsOf = (fields) => optionsOfForm(parseInput(separationFormSchema, clientForm(fields)), fleet);
const passesOf = (fields) => jobsOf(fields).map((options) => fleet.plan(options).passes);
const labelsOf = (fields) => jobsOf(fields).flatMap((job) => stemNames(job).map((stem) => stemLabel(stem, job)));

it.each([
  [{ model: 'parts' }, ['Kick', 'Snare', 'Other Drums']],
  [{ model: 'parts', output_single_stem: 'Other Drums' }, ['Other Drums']],
  [{ output_single_stem: 'Kick' }, ['Kick']],
  [{ model: 'kara' }, ['Vocals', 'Instrumental']],
  [{ preset: 'karaoke', output_single_stem: 'Instrumental' }, ['Instrumental']],
  [{ model: 'room', output_single_stem: 'No Reverb' }, ['Dry']],
])('with models that have their own stems, %j gives %j', (fields, labels) => {
  const own = [
    model('parts', 'demucs', ['kick', 'snare', 'other_drums'], { stft: 'inside' }, { input: 'drums' }),
    model('kara', 'mdx', ['backing_vocals'], MDX, { input: 'vocals', rest: 'lead_vocals' }),
    model('room', 'mdx', ['reverb'], MDX, { rest: 'dry' }),
  ];
  const wider = new Fleet('2', [...models, ...own], () => true);
  const [job] = optionsOfForm(parseInput(separationFormSchema, clientForm(fields)), wider);
  expect(stemsOfPlan(wider.plan(job)).map((stem) => stemLabel(stem, job))).toEqual(labels);
  expect(modelsJson(wider).Demucs.parts.stems).toEqual(['kick', 'snare', 'other drums']);
});

it('honours the defaults that shape the files', () => {
  expect(jobsOf({})).toMatchObject([{ stems: 2, format: 'flac', sample_rate: 44_100, normalization_threshold: 0.9 }]);
});

it.each([
  [{}, [1]],
  [{ demucs_shifts: 3 }, [3]],
  [{ preset: 'vocal_balanced' }, [2]],
  [{ model: 'FOUR.yaml' }, [2]],
  [{ model: 'four', demucs_shifts: 0 }, [1]],
  [{ model: 'four', demucs_overlap: 0.5, mdx_enable_denoise: 'True' }, [4]],
  [{ model: 'mdx', demucs_shifts: 99, mdxc_pitch_shift: 2 }, [1]],
  [{ model: 'mdx', mdx_enable_denoise: 'True', mdx_overlap: 0.75 }, [8]],
  [{ model: 'vr', vr_enable_tta: 'True' }, [2]],
  [{ model: 'rofo' }, [1]],
  [{ model: 'rofo', mdxc_pitch_shift: 12 }, [1]],
  [{ model: 'rofo', mdxc_pitch_shift: -3 }, [1]],
  [{ model: 'rofo', mdxc_pitch_shift: -4 }, [2]],
  [{ model: 'rofo', mdxc_overlap: 5 }, [2]],
  [{ models: '["four", "mdx"]', model: 'vr' }, [2, 1]],
])('prices %j at %j passes', (fields, passes) => expect(passesOf(fields)).toEqual(passes));

it.each([
  [{}, ['Vocals', 'Instrumental']],
  [{ model: 'four' }, ['Drums', 'Bass', 'Other', 'Vocals']],
  [{ model: 'six' }, ['Drums', 'Bass', 'Other', 'Vocals', 'Guitar', 'Piano']],
  [{ model: 'kit' }, ['Drums', 'No Drums']],
  [{ model: 'kit', output_single_stem: 'No Drums' }, ['No Drums']],
  [{ model: 'kit', output_single_stem: 'drums' }, ['Drums']],
  [{ output_single_stem: 'Instrumental' }, ['Instrumental']],
])('delivers for %j the stems %j', (fields, labels) => expect(labelsOf(fields)).toEqual(labels));

it.each([
  [
    { output_format: 'MP3', output_bitrate: '192k' },
    { format: 'mp3', bitrate_kbps: 192 },
  ],
  [{ output_format: 'ogg', output_bitrate: '128000' }, { bitrate_kbps: 128 }],
  [{ output_bitrate: '320k' }, { bitrate_kbps: undefined }],
  [{ model: 'vr', vr_aggression: 20 }, { vr_aggression: 20 }],
  [
    { model: 'vr', vr_aggression: -20, vr_high_end_process: 'True' },
    { vr_aggression: -20, vr_high_end: true },
  ],
  [{ model: 'vr', vr_enable_post_process: 'True', vr_post_process_threshold: 0.1 }, { vr_post_process: 0.1 }],
  [{ model: 'vr', vr_post_process_threshold: 'unread' }, { vr_post_process: undefined }],
  [{ model: 'mdx', invert_using_spec: 'True' }, { invert_spectrum: true }],
  [{ model: 'rofo', mdxc_pitch_shift: -2 }, { pitch_shift: -2 }],
  [{ custom_output_names: '{"VOCALS": "../a:b", "Piano": "unused"}' }, { output_names: { vocals: 'a_b' } }],
  [
    { models: '["four.yaml", "mdx"]', custom_output_names: '{"Vocals": "v"}' },
    { output_names: { vocals: 'v_four_yaml' } },
  ],
])('reads %j', (fields, expected) => expect(jobsOf(fields)[0]).toMatchObject(expected));

it.each([
  [{ model: 'absent.ckpt' }, /absent.ckpt is not installed. These are: four, kit, mdx, rofo, six, vr/],
  [{ models: '["four", "absent"]' }, /absent is not installed/],
  [{ models: '["four", "four.yaml"]' }, /named twice/],
  [{ models: 'four' }, /models: Not JSON/],
  [{ preset: 'vocal_rvc' }, /preset: .*vocal_balanced/],
  [{ preset: 'karaoke' }, /needs a model that tells lead vocals/],
  [{ gcs_uri: 'gs://bucket/song.wav' }, /gcs_uri: .*Send the file/],
  [{ model: 'mdx', output_single_stem: 'Bass' }, /cannot isolate bass/],
  [{ model: 'vr', vr_enable_post_process: 'True', vr_post_process_threshold: 'high' }, /vr_post_process/],
  [{ model: 'rofo', mdxc_pitch_shift: -13 }, /pitch_shift/],
  [{ model: 'four', demucs_shifts: 99 }, /shifts/],
  [{ sample_rate: 'high' }, /sample_rate/],
  [{ custom_output_names: '{"Vocals": "a", "Instrumental": "A"}' }, /same file name/],
])('refuses %j', (fields, message) => expect(() => jobsOf(fields)).toThrow(message));

it('gives plain and distinct file names for any input name', () => {
  const [options] = jobsOf({});
  const check = fc.property(fc.string({ unit: 'binary', maxLength: 400, size: 'max' }), (text) => {
    const names = stemNames(options).map((stem) => stemFileName(`../${text}`, stem, options, 'a/b'));
    expect(new Set(names).size).toBe(2);
    for (const name of names) {
      expect(name).toMatch(/^[^./\\][^/\\:\0]*_\((Vocals|Instrumental)\)_a_b\.flac$/);
      expect(Buffer.byteLength(name)).toBeLessThanOrEqual(255);
    }
  });
  fc.assert(check, { seed: 7, numRuns: 50 });
  expect(shortModelNames(['a_sdr_12.97.ckpt', 'b.onnx'])).toEqual(['a_sdr_12', 'b']);
  expect(shortModelNames(['a.1.ckpt', 'a.2.ckpt'])).toEqual(['a.1.ckpt', 'a.2.ckpt']);
});

it('lists models by family, and by their score for a stem', () => {
  expect(modelsJson(fleet)).toMatchObject({
    Demucs: { four: { filename: 'four.yaml', scores: { vocals: { SDR: 9 } }, download_files: ['m.onnx'] } },
    MDX: { kit: { stems: ['drums', 'no drums'] } },
  });
  const rows = modelsTable(fleet, 'vocals').split('\n').slice(3);
  expect(rows.map((row) => row.split(' ')[0])).toEqual(['four.yaml', 'mdx', 'six', 'vr', 'rofo']);
  expect(modelsTable(fleet, 'kazoo')).toBe('No models found');
});
