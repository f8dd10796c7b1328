// A plain mask would hide a wrong window or scale, which the inverse transform undoes. So these graphs weigh each bin
// by its own magnitude, and turn it by a quarter, which goes the other way if real and imaginary parts are mixed up.
import onnxProto from 'onnx-proto';
import { syntheticSong } from '#testing/audio-fixtures';
import { agreementDb, gainGraph, graphOf, scaled, tones, useModelBench, weights } from './model-bench.ts';

const { install, save, separate } = useModelBench();
const FRAMES = 70_001;
const AMPLITUDES = [0.2, 0.1];
/** Tells the channels apart inside a graph. */
const CHANNEL_GAINS = [1, 0.5];

/** A tone on a bin has half its magnitude in each neighbour under a Hann window. This is its gain if theirs differ. */
const hannGain = (centre, neighbours) => (2 * centre + neighbours) / 3;
const hannMagnitude = (amplitude, fftSize) => (amplitude * fftSize) / 4;

/** A tone for each channel on a bin of this FFT, and what it becomes at a gain for each channel. */
function tonesOnBins(fftSize) {
  const parts = (gains, turned) =>
    [40, 90].map((bin, channel) => [
      { hertz: (bin * 44_100) / fftSize, amplitude: AMPLITUDES[channel] * gains[channel], turned },
    ]);
  return { mix: tones(parts([1, 1]), FRAMES), at: (gains, turned = true) => tones(parts(gains, turned), FRAMES) };
}

/** The gains that `turnAndSquare` gives Hann-windowed tones, where `unit` is the left one's magnitude. */
const squaredGains = (gain) =>
  AMPLITUDES.map(
    (amplitude, channel) => gain * CHANNEL_GAINS[channel] * hannGain(1, 0.5) * (amplitude / AMPLITUDES[0]),
  );

const stemAndChannelGains = (stemGains, unit) =>
  stemGains.flatMap((gain) => CHANNEL_GAINS.map((channelGain) => (gain * channelGain) / unit));

/** From `[1, 4, bins, frames]` planes to `[stems, 2, 2, bins, frames]`: each bin times i, its magnitude over `unit`, and gains. */
function turnAndSquare(graph, planes, unit, stemGains, [bins, frames]) {
  const pairs = graph.op('Reshape', [planes, [2, 2, bins, frames]]);
  const turned = graph.op('Mul', [graph.op('Gather', [pairs, [1, 0]], { axis: 1 }), weights([-1, 1], [2, 1, 1])]);
  const squared = graph.op('Mul', [turned, graph.op('ReduceL2', [pairs], { axes: [1] })]);
  return graph.op('Mul', [squared, weights(stemAndChannelGains(stemGains, unit), [stemGains.length, 2, 1, 1, 1])]);
}

const FOUR_STEMS = ['drums', 'bass', 'other', 'vocals'];
const FOUR_GAINS = [0.1, 0.2, 0.3, 0.4];
/** Mirrored segment ends disturb a steady tone, so they are given little weight. */
const SMOOTH = { overlap: 0.6 };

describe('Demucs', () => {
  const SIX_STEMS = [...FOUR_STEMS, 'guitar', 'piano'];
  const gainsOf = (stem, factor = 1) => CHANNEL_GAINS.map((gain) => (gain * factor * (stem + 1)) / 32);
  const parameters = { stft: 'inside', segment_frames: 20_000 };
  let song;
  beforeAll(async () => void (song = await save(syntheticSong({ frames: FRAMES }).channels)));

  it('with the STFT outside adds the inverted spectrum to the waveform', async () => {
    const [length, size] = [30_000, [2048, 30]];
    const outputs = [
      [1, 4, 4, ...size],
      [1, 4, 2, length],
    ];
    const main = graphOf(
      [
        [1, 2, length],
        [1, 4, ...size],
      ],
      outputs,
      (graph, waveform, spectrum) => [
        graph.op('Reshape', [
          turnAndSquare(graph, spectrum, hannMagnitude(0.2, 4096) / 64, FOUR_GAINS, size),
          outputs[0],
        ]),
        graph.op('Mul', [waveform, weights([0.25, 0, 0, 0], [1, 4, 1, 1])]),
      ],
    );
    const outside = { stft: 'outside', segment_frames: length };
    await install({ id: 'outside', architecture: 'demucs', parameters: outside, stems: FOUR_STEMS }, { main });
    const { mix, at } = tonesOnBins(4096);
    const { audio } = await separate(await save(mix), { model: 'outside', ...SMOOTH });
    expect(agreementDb(at(squaredGains(0.4)), audio.vocals)).toBeGreaterThan(30);
    const drums = at(squaredGains(0.1)).map((samples, side) => samples.map((value, at) => value + mix[side][at] / 4));
    expect(agreementDb(drums, audio.drums)).toBeGreaterThan(30);
  });

  it('with the STFT inside gives six stems, or leaves guitar and piano in `other`', async () => {
    const main = gainGraph(
      20_000,
      SIX_STEMS.map((_, stem) => gainsOf(stem)),
    );
    await install({ id: 'six', architecture: 'demucs', parameters, stems: SIX_STEMS }, { main });
    const six = await separate(song, { stems: 6 });
    expect(six.models).toEqual(['six']);
    for (const stem of [0, 1, 3, 4, 5]) {
      expect(agreementDb(scaled(song.channels, gainsOf(stem)), six.audio[SIX_STEMS[stem]], 0, FRAMES)).toBeGreaterThan(
        120,
      );
    }
    const { other } = (await separate(song, { model: 'six', single_stem: 'other' })).audio;
    expect(agreementDb(scaled(song.channels, [1 - 7 / 32, 1 - 7 / 64]), other)).toBeGreaterThan(120);
  });

  it('takes each stem of a bag from its own graph, and loads no graph that it does not need', async () => {
    const fineTuned = (factor) =>
      gainGraph(
        20_000,
        FOUR_STEMS.map((_, stem) => gainsOf(stem, factor)),
      );
    const files = { vocals: fineTuned(3), other: 'not a graph', bass: fineTuned(2), drums: fineTuned(5) };
    await install({ id: 'bag', architecture: 'demucs', parameters, stems: FOUR_STEMS }, files);
    const { audio } = await separate(song, { model: 'bag' });
    for (const [name, stem, factor] of [
      ['drums', 0, 5],
      ['bass', 1, 2],
      ['vocals', 3, 3],
    ]) {
      expect(agreementDb(scaled(song.channels, gainsOf(stem, factor)), audio[name])).toBeGreaterThan(120);
    }
  });
});

describe('MDX-Net', () => {
  const size = [256, 64];
  const shape = [1, 4, ...size];
  const installMdx = (id, fft_size, body, stem = 'vocals') => {
    const parameters = { fft_size, bins: 256, frames: 64, compensate: 1.25 };
    return install({ id, architecture: 'mdx', parameters, stems: [stem] }, { main: graphOf([shape], [shape], body) });
  };

  // 7168 has the factor 7.
  it.each([7680, 7168])('with an FFT of %i compensates the primary stem and subtracts that', async (fftSize) => {
    await installMdx(`mdx${fftSize}`, fftSize, (graph, planes) =>
      graph.op('Reshape', [turnAndSquare(graph, planes, hannMagnitude(0.2, fftSize), [0.5], size), shape]),
    );
    const { mix, at } = tonesOnBins(fftSize);
    const { audio } = await separate(await save(mix), { model: `mdx${fftSize}`, stems: 2 });
    expect(agreementDb(at(squaredGains(0.5 * 1.25)), audio.vocals, 8_000, -8_000)).toBeGreaterThan(40);
  });

  it('hears neither the lowest three bins nor those above its own, and cancels its noise on request', async () => {
    const hum = Array.from({ length: 256 }, (_, bin) => (bin === 64 ? 50 : 0));
    const addHum = (graph, planes) => graph.op('Add', [planes, weights(hum, [256, 1])]);
    await installMdx('humming', 4096, addHum, 'instrumental');
    const tone = (bin, amplitude) => ({ hertz: (bin * 44_100) / 4096, amplitude });
    const input = await save(tones([[tone(1, 0.1), tone(4, 0.1), tone(300, 0.1)]], FRAMES));
    const expected = tones([[tone(4, 0.125)]], FRAMES);
    const run = async (more) => (await separate(input, { model: 'humming', stems: 2, ...more })).audio.instrumental;
    expect(agreementDb(expected, await run({}))).toBeLessThan(15);
    expect(agreementDb(expected, await run({ mdx_denoise: true }))).toBeGreaterThan(50);
  });
});

it('gives SCNet a standardised segment under a rectangular window', async () => {
  // 30 hops would hold the segment, but the frames must be even in number.
  const size = [2049, 32];
  const output = [1, 16, ...size];
  const deviation = Math.hypot(...AMPLITUDES) / Math.sqrt(8);
  const main = graphOf([[1, 4, ...size]], [output], (graph, planes) =>
    graph.op('Reshape', [turnAndSquare(graph, planes, ((0.2 / deviation) * 2048) / 64, FOUR_GAINS, size), output]),
  );
  await install(
    { id: 'scnet', architecture: 'scnet', parameters: { segment_frames: 30_500 }, stems: FOUR_STEMS },
    { main },
  );
  const { mix, at } = tonesOnBins(4096);
  const offset = mix.map((samples) => samples.map((sample) => sample + 0.1));
  const { audio } = await separate(await save(offset), { model: 'scnet', ...SMOOTH });
  expect(agreementDb(at([0.2, 0.2 / 4]), audio.bass, 20_000, -20_000)).toBeGreaterThan(27);
  expect(agreementDb(at([0.4, 0.4 / 4]), audio.vocals, 20_000, -20_000)).toBeGreaterThan(27);
});

describe('RoFormer', () => {
  const unit = hannMagnitude(0.2, 2048);
  const { mix, at } = tonesOnBins(2048);

  it('multiplies by complex masks whose rows alternate between the channels', async () => {
    const shape = [2050, 51, 2];
    const main = graphOf([[1, ...shape]], [[1, 2, ...shape]], (graph, spectrum) => {
      const magnitudes = graph.op('ReduceL2', [graph.op('Reshape', [spectrum, [1025, 2, 51, 2]])], { axes: [3] });
      const gains = stemAndChannelGains([0.2, 0.6], unit).flatMap((gain) => [0, gain]);
      return graph.op('Reshape', [graph.op('Mul', [magnitudes, weights(gains, [2, 1, 2, 1, 2])]), [1, 2, ...shape]]);
    });
    const parameters = { output: 'mask', hop: 441, segment_frames: 22_050 };
    await install({ id: 'mel', architecture: 'roformer', parameters, stems: ['drums', 'vocals'] }, { main });
    const { audio } = await separate(await save(mix), { model: 'mel', stems: 2, ...SMOOTH });
    expect(agreementDb(at(squaredGains(0.6)), audio.vocals)).toBeGreaterThan(35);
  });

  it('takes spectra from a tensor of real and one of imaginary parts', async () => {
    const [input, output] = [
      [1, 2, 1025, 44],
      [1, 4, 2, 1025, 44],
    ];
    const main = graphOf([input, input], [output, output], (graph, real, imaginary) => {
      const power = graph.op('Add', [graph.op('Mul', [real, real]), graph.op('Mul', [imaginary, imaginary])]);
      const gains = weights(stemAndChannelGains(FOUR_GAINS, unit), [1, 4, 2, 1, 1]);
      const mask = graph.op('Mul', [graph.op('Sqrt', [power]), gains]);
      return [graph.op('Mul', [graph.op('Neg', [imaginary]), mask]), graph.op('Mul', [real, mask])];
    });
    const parameters = { output: 'spectra', hop: 512, segment_frames: 22_050 };
    const stems = ['bass', 'drums', 'other', 'vocals'];
    await install({ id: 'bs', architecture: 'roformer', parameters, stems }, { main });
    const { audio } = await separate(await save(mix), { model: 'bs', ...SMOOTH });
    expect(agreementDb(at(squaredGains(0.1)), audio.bass)).toBeGreaterThan(35);
    expect(agreementDb(at(squaredGains(0.2)), audio.drums)).toBeGreaterThan(35);
  });
});

it("masks by each Spleeter network's share of the power", async () => {
  const shape = [2, 1, 32, 1024];
  const unit = hannMagnitude(0.2, 4096);
  // The accompaniment is a constant: the left tone's magnitude in its band, and three times that in the right one's.
  const levels = Array.from({ length: 2048 }, (_, at) => (at < 64 ? unit : at >= 1024 + 64 ? 3 * unit : 0));
  const files = {
    instrumental: graphOf([shape], [shape], (graph) => graph.op('Expand', [weights(levels, [2, 1, 1, 1024]), shape])),
    vocals: graphOf([shape], [shape], (graph, magnitudes) => graph.op('Identity', [magnitudes])),
  };
  const stems = ['vocals', 'instrumental'];
  await install({ id: 'spleeter', architecture: 'spleeter', parameters: { frames: 32 }, stems }, files);
  const { mix, at } = tonesOnBins(4096);
  const share = (ratio) => ratio ** 2 / (ratio ** 2 + 1);
  const gains = [1, 0.5 / 3].map((ratio) => hannGain(share(ratio), share(ratio / 2)));
  const { vocals } = (await separate(await save(mix), { model: 'spleeter', stems: 2 })).audio;
  for (const side of [0, 1]) expect(agreementDb([at(gains, false)[side]], [vocals[side]])).toBeGreaterThan(60);
});

describe('VR', () => {
  const band = (sample_rate, fft_size, hop, crop_start, crop_stop, fades) => ({
    sample_rate,
    fft_size,
    hop,
    crop_start,
    crop_stop,
    ...fades,
  });
  const bands = [
    band(7_350, 640, 80, 0, 85, { lpf_start: 25, lpf_stop: 53 }),
    band(7_350, 320, 80, 4, 87, { hpf_start: 25, hpf_stop: 12, lpf_start: 31, lpf_stop: 62 }),
    band(14_700, 512, 160, 17, 216, { hpf_start: 48, hpf_stop: 24, lpf_start: 139, lpf_stop: 210 }),
    band(44_100, 960, 480, 78, 383, { hpf_start: 130, hpf_stop: 86 }),
  ];
  const parameters = { bins: 672, bands, frames: 96, offset_frames: 16 };
  const installVr = (id, stem, body) =>
    install(
      { id, architecture: 'vr', parameters, stems: [stem] },
      { main: graphOf([[1, 2, 673, 96]], [[1, 2, 673, 64]], body) },
    );
  const middleFrames = (graph, magnitudes) => graph.op('Slice', [magnitudes, [16], [80], [3]]);

  it.each([
    ['vocals', { vr_aggression: 0 }, 0],
    ['vocals', { vr_aggression: 20, vr_tta: true }, 0.6],
    ['instrumental', { vr_aggression: 20 }, 0.4],
  ])("masks %s by magnitudes relative to the whole track's peak, with %j", async (stem, options, strength) => {
    await installVr(`vr-${stem}`, stem, middleFrames);
    const tone = (index, bin, amplitude) => ({
      index,
      amplitude,
      hertz: (bin * bands[index].sample_rate) / bands[index].fft_size,
    });
    const parts = [[tone(0, 12, 0.2), tone(2, 100, 0.1)], [tone(1, 28, 0.2)]];
    // The peak comes after the first segment, and the step shows a mask that is out of time.
    const LOUD_FROM = 50_000;
    const fade = (frame) => Math.min(1, Math.max(0, (frame - LOUD_FROM) / 1_000));
    const mix = tones(parts, FRAMES).map((samples) => samples.map((sample, frame) => sample * (1 + fade(frame))));
    const expectedAt = (level) =>
      tones(
        parts.map((channel) =>
          channel.map(({ index, amplitude, hertz }) => {
            const relative = (level * amplitude * bands[index].fft_size) / (0.4 * 640);
            const power = 1 + strength / (index === 0 ? 3 : 1);
            return { hertz, amplitude: level * amplitude * hannGain(relative ** power, (relative / 2) ** power) };
          }),
        ),
        FRAMES,
      );
    const { audio } = await separate(await save(mix), { model: `vr-${stem}`, stems: 2, ...options });
    for (const side of [0, 1]) {
      expect(agreementDb([expectedAt(1)[side]], [audio[stem][side]], 6_000, LOUD_FROM - 3_000)).toBeGreaterThan(35);
      expect(agreementDb([expectedAt(2)[side]], [audio[stem][side]], LOUD_FROM + 4_000)).toBeGreaterThan(35);
    }
  });

  it('joins its bands without a seam, and leaves what lies above them to the instrumental', async () => {
    await installVr('vr-open', 'vocals', (graph) => graph.op('Expand', [graph.scalar(1), [1, 2, 673, 64]]));
    const heard = [100, 350, 450, 560, 800, 1_100, 1_350, 4_200, 5_000, 5_800, 12_000].map((hertz) => ({
      hertz,
      amplitude: 0.05,
    }));
    const input = await save(tones([[...heard, { hertz: 19_000, amplitude: 0.1 }]], FRAMES));
    const { audio } = await separate(input, { model: 'vr-open', stems: 2 });
    expect(agreementDb(tones([heard], FRAMES), audio.vocals)).toBeGreaterThan(35);
  });
});

describe('AudioSep', () => {
  const letters = [...'Ġaeghilnostw'];
  const merges = ['l o', 'lo w', 'Ġ low', 'h i', 'g h', 'hi gh', 'Ġ high'];
  const tokens = ['<s>', '<pad>', '</s>', '<unk>', ...letters, ...merges.map((merge) => merge.replace(' ', ''))];
  const byteLevel = { type: 'ByteLevel', add_prefix_space: false, trim_offsets: true };
  /** RoBERTa's file, with a small vocabulary. */
  const tokenizer = JSON.stringify({
    added_tokens: tokens.slice(0, 4).map((content, id) => ({ id, content, special: true, normalized: false })),
    normalizer: null,
    pre_tokenizer: byteLevel,
    post_processor: { type: 'RobertaProcessing', cls: ['<s>', 0], sep: ['</s>', 2] },
    decoder: byteLevel,
    model: {
      unk_token: null,
      continuing_subword_prefix: '',
      end_of_word_suffix: '',
      vocab: Object.fromEntries(tokens.map((token, id) => [token, id])),
      merges,
    },
  });

  /** Adds up a vector for each token. A band opens only for its word after a space, between both end marks. */
  function textEncoder() {
    const vectors = { '<s>': [1, 1], '</s>': [1, 1], Ġlow: [1, 0], Ġhigh: [0, 1] };
    const table = weights(
      tokens.flatMap((token) => vectors[token] ?? [0, 0]),
      [tokens.length, 2],
    );
    const model = onnxProto.onnx.ModelProto.decode(
      graphOf(
        [
          [1, 1],
          [1, 1],
        ],
        [[1, 2]],
        (graph, ids, mask) => {
          const attended = graph.op('Unsqueeze', [graph.toFloat(mask), [2]]);
          return graph.op('ReduceSum', [graph.op('Mul', [graph.op('Gather', [table, ids]), attended]), [1]], {
            keepdims: 0,
          });
        },
      ),
    );
    for (const { type } of model.graph.input) {
      type.tensorType = {
        elemType: onnxProto.onnx.TensorProto.DataType.INT64,
        shape: { dim: [{ dimValue: 1 }, { dimParam: 'tokens' }] },
      };
    }
    return onnxProto.onnx.ModelProto.encode(model).finish();
  }

  /** Opens the queried band and turns it by a quarter, unless a bin's magnitudes are not standardised over time. */
  const separator = graphOf(
    [
      [1, 2],
      [1, 1, 64, 1024],
    ],
    [[1, 3, 64, 1024]],
    (graph, query, magnitudes) => {
      const bands = weights(
        Array.from({ length: 2048 }, (_, at) => (at % 1024 < 100 === at < 1024 ? 1 : 0)),
        [2, 1024],
      );
      const open = graph.op('MatMul', [graph.op('Sub', [query, graph.scalar(2.5)]), bands]);
      const largestMean = (values) =>
        graph.op('ReduceMax', [graph.op('Abs', [graph.op('ReduceMean', [values], { axes: [2] })])]);
      const spread = graph.op('Sub', [largestMean(graph.op('Mul', [magnitudes, magnitudes])), graph.scalar(1)]);
      const fault = graph.op('Add', [largestMean(magnitudes), graph.op('Abs', [spread])]);
      const gain = graph.op('Mul', [graph.op('Sub', [open, fault]), weights([40, 0, 0], [3, 1, 1])]);
      return graph.op('Expand', [graph.op('Add', [gain, weights([0, 0, 0.5], [3, 1, 1])]), [1, 3, 64, 1024]]);
    },
  );

  it('tokenises the description, and applies the mask for it to both channels at 32 kHz', async () => {
    const fields = { id: 'audiosep', architecture: 'audiosep', parameters: { frames: 64 }, stems: ['target'] };
    await install(fields, { main: separator, text_encoder: textEncoder(), tokenizer });
    // The bands meet at 1,563 Hz, or at 2,153 Hz if the audio were not resampled.
    const [low, high] = [1_300, 1_900].map((hertz) => AMPLITUDES.map((amplitude) => ({ hertz, amplitude })));
    const turned = (parts) =>
      tones(
        parts.map((part) => [{ ...part, turned: true }]),
        FRAMES,
      );
    const input = await save(
      tones(
        [0, 1].map((side) => [low[side], high[side]]),
        FRAMES,
      ),
    );
    const kept = await separate(input, { description: 'A goose low whistle' });
    expect(kept.models).toEqual(['audiosep']);
    expect(agreementDb(turned(low), kept.audio.target)).toBeGreaterThan(40);
    const removed = await separate(input, { description: 'remove the goose high whistle' });
    expect(agreementDb(turned(high), removed.audio.residual)).toBeGreaterThan(40);
  });

  it('refuses a tokenizer that is not one', async () => {
    const fields = { id: 'wordless', architecture: 'audiosep', parameters: { frames: 64 }, stems: ['target'] };
    await install(fields, { main: separator, text_encoder: textEncoder(), tokenizer: '{}' });
    await expect(
      separate(await save([new Float32Array(10)]), { model: 'wordless', description: 'a goose' }),
    ).rejects.toThrow('tokenizer.json is not a tokenizer.json');
  });
});

it.each([
  [
    { stft: 'inside', segment_frames: 30_000 },
    FOUR_STEMS,
    'input input0 of odd.onnx has the shape [1, 2, 20000], not [1, 2, 30000]',
  ],
  [
    { stft: 'inside', segment_frames: 20_000 },
    ['vocals', 'other'],
    'has the shape [1, 4, 2, 20000], not [1, 2, 2, 20000]',
  ],
  [{ stft: 'outside', segment_frames: 20_000 }, FOUR_STEMS, 'odd.onnx has 1 input, not 2'],
])('says how a graph differs from the manifest %j', async (parameters, stems, difference) => {
  const main = gainGraph(
    20_000,
    FOUR_STEMS.map(() => [1, 1]),
  );
  await install({ id: 'odd', architecture: 'demucs', parameters, stems }, { main });
  await expect(separate(await save([Float32Array.of(0.5)]), { model: 'odd', stems: 2 })).rejects.toMatchObject({
    code: 'model_unavailable',
    message: expect.stringMatching(
      new RegExp(`^Model odd does not match its manifest: .*${RegExp.escape(difference)}`),
    ),
  });
});
