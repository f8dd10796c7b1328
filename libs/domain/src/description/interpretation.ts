import type { SeparationPlan } from '../models/plan.ts';
import { stemLabel } from '../models/stem-label.ts';
import type { StemName } from '../models/stems.ts';

/** What the two stems of a described job hold, as phrases such as "everything but the drums". */
export interface Interpretation {
  target: string;
  residual: string;
  /** Where that may not be what the words led their writer to expect. */
  note?: string;
}

const listFormat = new Intl.ListFormat('en-GB');

export const stemInWords = (stem: StemName): string => stemLabel(stem).toLowerCase();

/** Such as `kick, snare and hi-hat`. */
export const stemsInWords = (stems: readonly StemName[]): string => listFormat.format(stems.map(stemInWords));

/** It is read from the plan and not from the words, so that it says what really runs. Null for other jobs. */
export function interpretationOf(plan: Pick<SeparationPlan, 'outputs' | 'query' | 'note'>): Interpretation | null {
  const { outputs, query, note } = plan;
  const output = outputs.find(({ name }) => name === 'target' || name === 'residual');
  if (!output) return null;
  const sound = output.parts.includes('target') ? `“${query ?? ''}”` : `the ${stemsInWords(output.parts)}`;
  const rest = `everything but ${sound}`;
  const targetIsRest = output.rest === (output.name === 'target');
  const [target, residual] = targetIsRest ? [rest, sound] : [sound, rest];
  return { target, residual, ...(note !== undefined && { note }) };
}
