import onnxProto from 'onnx-proto';
import { AMPLITUDES, FRAMES } from './known-answers.ts';
import { agreementDb, graphOf, tones, weights } from './model-bench.ts';

export function describeAudioSep({ install, save, separate }) {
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
    const separator = (outputBins) =>
      graphOf(
        [
          [1, 2],
          [1, 1, 'frames', 1024],
        ],
        [[1, 3, 'frames', outputBins]],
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
          const planes = graph.op('Expand', [
            graph.op('Add', [gain, weights([0, 0, 0.5], [3, 1, 1])]),
            [1, 3, 64, 1024],
          ]);
          return graph.op('Pad', [planes, [0, 0, 0, 0, 0, 0, 0, outputBins - 1024]]);
        },
      );

    // The published export gives 1,025.
    it.each([1025, 1024])(
      'tokenises the description, and applies a mask of %i bins to both channels at 32 kHz',
      async (bins) => {
        const fields = { id: 'audiosep', architecture: 'audiosep', parameters: { frames: 64 }, stems: ['target'] };
        await install(fields, { main: separator(bins), text_encoder: textEncoder(), tokenizer });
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
      },
    );

    it('refuses a tokenizer that is not one', async () => {
      const fields = { id: 'wordless', architecture: 'audiosep', parameters: { frames: 64 }, stems: ['target'] };
      await install(fields, { main: separator(1025), text_encoder: textEncoder(), tokenizer: '{}' });
      await expect(
        separate(await save([new Float32Array(10)]), { model: 'wordless', description: 'a goose' }),
      ).rejects.toThrow('tokenizer.json is not a tokenizer.json');
    });
  });
}
