import { execFile } from 'node:child_process';
import { builtFile } from '../built-file.ts';
import type { Provider } from '../inference/lane-messages.ts';
import { childEnvironment } from '../processes/child-environment.ts';

/** A GPU's first convolution loads cuDNN, which takes seconds. A broken driver can hang for good. */
const PATIENCE_MS = 60_000;

export interface ProviderChoice {
  provider: Provider;
  /** What onnxruntime said of CUDA, if the CPU was chosen. */
  detail?: string;
}

/** CUDA if a small graph really runs on it, else the CPU. It is tried in another process, which a driver may crash. */
export function chooseProvider(preferred: Provider = 'cuda'): Promise<ProviderChoice> {
  const environment = { ...childEnvironment(), ORT_DISABLE_TELEMETRY: '1' };
  const options = { env: environment, timeout: PATIENCE_MS, killSignal: 'SIGKILL' } as const;
  return new Promise((resolve) => {
    execFile(process.execPath, [builtFile('diagnosis/provider.process.js'), preferred], options, (error, _, log) => {
      resolve(error ? { provider: 'cpu', detail: log.trim() || error.message } : { provider: preferred });
    });
  });
}
