import type { Schemas } from '#client';

type Split = Schemas['ModelList']['splits'][number];

export interface Splitting {
  /** What can be split, with the parts of a chosen split included. */
  offered: Split[];
  chosen: string[];
  /** The stems that result. */
  stems: string[];
}

/** Holds the remembered wishes to what the service can split, of these stems and of their parts. */
export function splitStems(wholes: readonly string[], possible: Split[], wished: string[]): Splitting {
  const offered: Split[] = [];
  const expand = (stem: string): string[] => {
    const split = possible.find((candidate) => candidate.stem === stem && !offered.includes(candidate));
    if (!split || split.parts.some((part) => wholes.includes(part))) return [stem];
    offered.push(split);
    return wished.includes(stem) ? split.parts.flatMap(expand) : [stem];
  };
  const stems = wholes.flatMap(expand);
  return { offered, chosen: offered.map(({ stem }) => stem).filter((stem) => wished.includes(stem)), stems };
}
