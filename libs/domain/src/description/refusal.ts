/** Carries the sentence for the user out of the depths of the grammar. */
export class Refusal extends Error {}

export function refuse(reason: string): never {
  throw new Refusal(reason);
}

export const UNCLEAR = 'It is not clear what to keep and what to remove. Try "only the drums" or "remove the vocals".';

export function refuseAsUnclear(): never {
  refuse(UNCLEAR);
}
