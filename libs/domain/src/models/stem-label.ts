// Apart from the schemas, so that a page can show a stem's name without loading them.

/** `lead_vocals` gives `Lead vocals`. */
export function stemLabel(name: string): string {
  const words = name.replaceAll('_', ' ').replace(/\bhihat/, 'hi-hat');
  return words.charAt(0).toUpperCase() + words.slice(1);
}
