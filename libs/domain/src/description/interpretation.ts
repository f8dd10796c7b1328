import type { SeparationPlan } from '../models/plan.ts';

/** What the two stems of a described job hold, as phrases such as "everything but the drums". */
export interface Interpretation {
  target: string;
  residual: string;
}

const listFormat = new Intl.ListFormat('en-GB');

/** It is read from the plan and not from the words, so that it says what really runs. Null for other jobs. */
export function interpretationOf({ outputs, query }: Pick<SeparationPlan, 'outputs' | 'query'>): Interpretation | null {
  const output = outputs.find(({ name }) => name === 'target' || name === 'residual');
  if (!output) return null;
  const sound = output.parts.includes('target') ? `“${query ?? ''}”` : `the ${listFormat.format(output.parts)}`;
  const rest = `everything but ${sound}`;
  const targetIsRest = output.rest === (output.name === 'target');
  return targetIsRest ? { target: rest, residual: sound } : { target: sound, residual: rest };
}
