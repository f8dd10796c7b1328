import { basename } from 'node:path';
import { InferenceSession } from 'onnxruntime-node';
import type { Backend, ModelFiles } from '../backends/backend.ts';
import { createBackend } from '../backends/create-backend.ts';
import type { LaneModel } from './lane-messages.ts';
import { Network, type RunLog } from './network.ts';

export interface OpenModel {
  backend: Backend;
  release(): Promise<void>;
}

/** Loads a model's graphs and checks them against its manifest. On failure no session is left open. */
export async function openModel(
  { manifest, files }: Pick<LaneModel, 'manifest' | 'files'>,
  options: InferenceSession.SessionOptions,
  log: RunLog,
): Promise<OpenModel> {
  const sessions: Promise<InferenceSession>[] = [];
  const release = async (): Promise<void> => {
    await Promise.allSettled(sessions.map(async (session) => (await session).release()));
  };
  const path: ModelFiles['path'] = (role) => files.find((file) => file.role === role)?.path;
  const network: ModelFiles['network'] = async (contract, role) => {
    const session = InferenceSession.create(path(role)!, {
      ...options,
      // onnxruntime adds only the time, which sessions can share.
      ...(options.profileFilePrefix && { profileFilePrefix: options.profileFilePrefix + crypto.randomUUID() }),
    });
    sessions.push(session);
    return new Network(await session, basename(path(role)!), contract, log);
  };
  try {
    return { backend: await createBackend(manifest, { path, network }), release };
  } catch (error) {
    await release();
    throw error;
  }
}
