export interface PickedFile {
  path: string;
  file: File;
}

const byPath = new Intl.Collator('en', { numeric: true });

const inNameOrder = (files: PickedFile[]): PickedFile[] =>
  files.sort((one, other) => byPath.compare(one.path, other.path));

export function filesOfInput(files: Iterable<File>): PickedFile[] {
  return inNameOrder(Array.from(files, (file) => ({ path: file.webkitRelativePath || file.name, file })));
}

async function filesUnder(entry: FileSystemEntry): Promise<PickedFile[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: PickedFile[] = [];
  // A folder is read a batch at a time, until a batch is empty.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return found;
    for (const child of batch) found.push(...(await filesUnder(child)));
  }
}

/** Opens dropped folders. Call it during the event: the browser empties the transfer afterwards. */
export async function filesOfDrop({ items, files }: DataTransfer): Promise<PickedFile[]> {
  const entries = Array.from(items, (item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
  if (!entries.some(({ isDirectory }) => isDirectory)) return filesOfInput(files);
  return inNameOrder((await Promise.all(entries.map(filesUnder))).flat());
}
