/** A file's contents. A `File` also brings its name. */
export type AudioData = Blob | ArrayBuffer | ArrayBufferView;

export function toBlob(data: AudioData): Blob {
  // Blob would take a string too, and upload a path as if it were the audio.
  if (typeof data === 'string') {
    throw new TypeError("Pass a Blob or bytes. To pass a path, import Stemhouse from '@stemhouse/client/node'.");
  }
  if (ArrayBuffer.isView(data)) {
    return new Blob([new Uint8Array(data.buffer as ArrayBuffer, data.byteOffset, data.byteLength)]);
  }
  return 'size' in data ? data : new Blob([data]);
}
