import type { StemName } from './stems.ts';

/** A signal made of estimates: their sum, or with `rest` what they leave of the input. */
export interface Formula {
  parts: StemName[];
  rest: boolean;
}

export interface PlannedOutput extends Formula {
  name: StemName;
}

/** What `other` is the rest of, unless there are six stems. */
export const BAND: readonly StemName[] = ['drums', 'bass', 'vocals'];

/** `instrumental`, `other` and `noise` mean "the rest". As subtractions they make the stems sum to the input. */
export function leftOutOf(stem: StemName, band: readonly StemName[]): readonly StemName[] | undefined {
  return stem === 'instrumental' ? ['vocals'] : stem === 'noise' ? ['speech'] : stem === 'other' ? band : undefined;
}

/** Everything that one of the formulas holds, once. `partsOf` gives what an estimate is split into, if it is. */
export function unionOf(formulas: Formula[], partsOf: (stem: StemName) => StemName[] = () => []): Formula {
  const holds = (whole: StemName, stem: StemName): boolean =>
    partsOf(whole).some((part) => part === stem || holds(part, stem));
  const added = [...new Set(formulas.flatMap(({ parts, rest }) => (rest ? [] : parts)))];
  const [leftOut, ...others] = formulas.filter(({ rest }) => rest).map(({ parts }) => parts);
  if (!leftOut) return { parts: added.filter((stem) => !added.some((whole) => holds(whole, stem))), rest: false };

  const stillLeftOut = (stem: StemName): StemName[] => {
    if (added.some((other) => other === stem || holds(other, stem))) return [];
    return added.some((part) => holds(stem, part)) ? partsOf(stem).flatMap(stillLeftOut) : [stem];
  };
  return {
    parts: leftOut.filter((part) => others.every((set) => set.includes(part))).flatMap(stillLeftOut),
    rest: true,
  };
}
