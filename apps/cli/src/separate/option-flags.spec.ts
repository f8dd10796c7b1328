import { Command } from 'commander';
import { optionsFromFlags } from './option-flags.ts';
import { registerSeparateCommand } from './separate.command.ts';

function optionsOf(...flags) {
  const program = new Command();
  registerSeparateCommand(program);
  const [separate] = program.commands;
  separate.parseOptions(flags);
  return optionsFromFlags(separate.opts());
}

it.each([
  [['--describe', 'no drums', '--model', 'Kim.onnx'], { description: 'no drums', model: 'Kim.onnx' }],
  [['--time-budget', '2.5', '--mdx-denoise'], { time_budget: 2.5, mdx_denoise: true }],
  [['--vr-aggression', '0', '--vr-tta'], { vr_aggression: 0, vr_tta: true }],
  [['--vr-aggression', '-20', '--vr-high-end'], { vr_aggression: -20, vr_high_end: true }],
  [['--vr-post-process', '.2', '--invert-spectrum'], { vr_post_process: 0.2, invert_spectrum: true }],
  [['--pitch-shift', '+2'], { pitch_shift: 2 }],
  [['--ensemble', 'a, b', '--ensemble-weights', '2,.5'], { ensemble: { models: ['a', 'b'], weights: [2, 0.5] } }],
  [
    ['--ensemble-preset', 'vocal_full', '--ensemble-algorithm', 'max_wave'],
    { ensemble: { preset: 'vocal_full', algorithm: 'max_wave' } },
  ],
])('reads %j', (flags, options) => {
  expect(optionsOf(...flags)).toEqual({ stems: 4, format: 'wav', quality: 'balanced', ...options });
});

it.each([
  [['--ensemble', 'a'], '--ensemble: Name two models at least'],
  [['--ensemble', 'a,b', '--ensemble-algorithm', 'loudest'], '--ensemble-algorithm: '],
  [['--pitch-shift', '-13'], '--pitch-shift: '],
  [['--describe', 'x'.repeat(201)], '--describe: '],
  [['--ensemble-algorithm', 'max_fft'], 'needs its models or a preset'],
])('refuses %j', (flags, complaint) => {
  expect(() => optionsOf(...flags)).toThrow(complaint);
});
