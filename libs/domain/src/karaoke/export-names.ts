import { fileNameKey, truncateToBytes } from '../file-names.ts';

export const FORBIDDEN_IN_NAMES = /[<>:"/\\|?*\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu;
/** Windows takes these for devices, whatever extension follows. */
const DEVICE_NAME = /^(con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³])(?= *(?:\.|$))/i;
/** Leaves room in 255 bytes for a counter, an extension and the replacements at either end. */
const MAX_NAME_BYTES = 220;

/** Equal for names that Windows or a Mac would take for one. Windows compares in upper case, where σ and ς meet. */
export function exportNameKey(name: string): string {
  return fileNameKey(name.toUpperCase());
}

/** One visible path component that Windows accepts. A file's may end in a dot, because its extension follows. */
export function windowsSafeName(text: string, replacement: string, role: 'file' | 'folder'): string {
  // A space would be dropped again at either end of a name.
  const mark = replacement.trim() || '_';
  const name = truncateToBytes(text.replace(FORBIDDEN_IN_NAMES, () => replacement).trim(), MAX_NAME_BYTES)
    .trim()
    .replace(/^\./, () => mark);
  const ended = role === 'folder' ? name.replace(/\.$/, () => mark) : name;
  // A replacement can itself complete a device's name, as 1 does for COM.
  const safe = ended.replace(DEVICE_NAME, (device) => device + mark);
  return safe || mark;
}

/**
 * Joins each name's components with `/`, so that no two files, and no file and folder, are one on any disk. Folders
 * take their first spelling; a later file gets ` (2)`. All the extensions of a track share its name.
 */
export function keepApart(names: string[][], extensions: readonly string[], reserved: readonly string[]): string[] {
  const taken = new Set(reserved.map(exportNameKey));
  const spellings = new Map<string, string>();
  const placed = names.map((components) => {
    let folder = '';
    for (const component of components.slice(0, -1)) {
      const wanted = folder + component;
      const path = taken.has(exportNameKey(wanted)) ? `${wanted} (2)` : wanted;
      const spelling = spellings.get(exportNameKey(path)) ?? path;
      spellings.set(exportNameKey(path), spelling);
      folder = `${spelling}/`;
    }
    return folder + (components.at(-1) ?? '');
  });

  const keysOf = (name: string): string[] => extensions.map((extension) => exportNameKey(`${name}.${extension}`));
  const claim = (name: string): boolean => {
    const keys = keysOf(name);
    if (keys.some((key) => taken.has(key) || spellings.has(key))) return false;
    for (const key of keys) taken.add(key);
    return true;
  };
  // First come those that can have their own name, so that a counter never takes the name of a real `Song (2)`.
  const keepsName = placed.map(claim);
  const counters = new Map<string, number>();
  return placed.map((name, position) => {
    if (keepsName[position]) return name;
    let count = counters.get(name) ?? 2;
    while (!claim(`${name} (${count})`)) count++;
    counters.set(name, count);
    return `${name} (${count})`;
  });
}
