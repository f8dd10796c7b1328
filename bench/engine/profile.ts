// Where one segment's inference time goes on one core, by part of the model and by operator.
// Flags: --quality TIER, or --original for the graph as it was exported.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { defaultCacheDirectory, locateModels } from '#audio';
import type { ManifestOf } from '#domain';
import { testSignal } from '../../libs/audio/src/diagnosis/test-signal.ts';
import { cachedGraph } from '../../libs/audio/src/graph/graph-cache.ts';
import { chooseTarget } from '../../libs/audio/src/graph/graph-target.ts';
import { sessionOptions } from '../../libs/audio/src/inference/session-options.ts';
import { beginBenchmark, parseQualities } from './support.ts';

interface ProfileEvent {
  cat: string;
  name: string;
  ts: number;
  dur: number;
  args: { op_name?: string };
}

process.env.ORT_DISABLE_TELEMETRY = '1';
const { InferenceSession } = await import('onnxruntime-node');
const { createDemucsBackend } = await import('../../libs/audio/src/backends/demucs.backend.ts');
const { Network } = await import('../../libs/audio/src/inference/network.ts');

const { values } = parseArgs({
  options: { quality: { type: 'string', default: 'balanced' }, original: { type: 'boolean' } },
});
const folder = beginBenchmark();
const model = (await locateModels(folder)).find(({ manifest }) => manifest.id === 'htdemucs')!;
const bundled = model.manifest as ManifestOf<'demucs'>;
const manifest = values.original ? { ...bundled, parameters: { ...bundled.parameters, rewrite: undefined } } : bundled;
const file = manifest.files[0]!;
const target = chooseTarget('cpu', parseQualities(values.quality)[0]!);
const graphPath = values.original
  ? join(model.directory, file.name)
  : await cachedGraph(model, file, target, { provider: 'cpu', cacheDirectory: defaultCacheDirectory() });
const session = await InferenceSession.create(graphPath, {
  ...sessionOptions(manifest, { provider: 'cpu', threads: 1 }),
  enableProfiling: true,
  profileFilePrefix: join(folder, 'profile'),
});
const backend = await createDemucsBackend(manifest, {
  path: () => graphPath,
  network: (contract) => Promise.resolve(new Network(session, file.name, contract, { milliseconds: 0, outputs: [] })),
});
// As for four stems, of which the last is a subtraction.
const order = { stems: [0, 1, 3] };
const segment = testSignal(manifest.parameters.segment_frames, manifest.parameters.sample_rate);
await backend(segment, order);
await backend(segment, order);
session.endProfiling();

const events = JSON.parse(readFileSync(join(folder, readdirSync(folder)[0]!), 'utf8')) as ProfileEvent[];
const warmRun = events.findLast(({ name }) => name === 'model_run')!;
// A loop's time is counted in the operators of its body.
const operators = events.filter(({ cat, ts, args }) => cat === 'Node' && ts >= warmRun.ts && args.op_name !== 'Scan');

function printTotals(groupOf: (event: ProfileEvent) => string): void {
  const totals = [...Map.groupBy(operators, groupOf)]
    .map(([name, group]) => ({ name, ms: Math.round(group.reduce((sum, { dur }) => sum + dur, 0) / 1000) }))
    .sort((first, second) => second.ms - first.ms);
  console.table(totals.filter(({ ms }) => ms >= 10));
}

printTotals(({ name }) => /^\/?([a-z-]*)/.exec(name)![1]!);
printTotals(({ args }) => args.op_name ?? '');
console.log(`The whole segment: ${Math.round(warmRun.dur / 1000)} ms`);
