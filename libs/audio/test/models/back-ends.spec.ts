import { describeAudioSep } from './audiosep.suite.ts';
import { describeDemucs } from './demucs.suite.ts';
import { describeDrumParts } from './drum-parts.suite.ts';
import { describeExports } from './exports.suite.ts';
import { describeFaultyInput } from './faults.suite.ts';
import { useModelBench } from './model-bench.ts';
import { describeSpectralModels } from './spectral.suite.ts';
import { describeTuning } from './tuning.suite.ts';
import { describeVr } from './vr.suite.ts';

// The suites are run from here to share one warm separator.
const bench = useModelBench();
describeDemucs(bench);
describeSpectralModels(bench);
describeVr(bench);
describeTuning(bench);
describeAudioSep(bench);
describeDrumParts(bench);
describeExports(bench);
describeFaultyInput(bench);
