import { NetworkError, type PartSender } from '#client';

/** A connection can die without saying so. */
const STALL_MS = 45_000;

/** XMLHttpRequest, unlike `fetch`, reports bytes as they leave. */
export const sendPart: PartSender = (url, bytes, { signal, onProgress }) =>
  new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const request = new XMLHttpRequest();
    const abort = (): void => request.abort();
    let stall = setTimeout(abort, STALL_MS);
    signal.addEventListener('abort', abort);
    request.upload.onprogress = ({ loaded }) => {
      clearTimeout(stall);
      stall = setTimeout(abort, STALL_MS);
      onProgress(loaded);
    };
    request.onloadend = () => {
      clearTimeout(stall);
      signal.removeEventListener('abort', abort);
      const { status } = request;
      if (status === 0) {
        reject(new NetworkError('The connection to storage was lost.'));
        return;
      }
      resolve(
        new Response(null, { status, headers: { etag: (status < 300 && request.getResponseHeader('etag')) || '' } }),
      );
    };
    request.open('PUT', url);
    request.send(bytes);
  });
