export const row = (...cells: (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);
export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

export function heading(...titles: string[]): void {
  console.log();
  row(...titles);
  console.log(`|${'---|'.repeat(titles.length)}`);
}
