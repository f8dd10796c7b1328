// The thread loads this file, so nothing here may import Nest or `#platform` but for types.
import { planTracks } from '../exports/plan-tracks.ts';
import { checkEdits, explain, kitJson, logJson, snapshot } from '../sample-packs/pack-computations.ts';

/** Work whose cost a user decides. Each is a pure function of one argument. */
export const COMPUTATIONS = { checkEdits, explain, kitJson, logJson, planTracks, snapshot };

export type ComputationName = keyof typeof COMPUTATIONS;
export type InputOf<Name extends ComputationName> = Parameters<(typeof COMPUTATIONS)[Name]>[0];
export type OutputOf<Name extends ComputationName> = ReturnType<(typeof COMPUTATIONS)[Name]>;
