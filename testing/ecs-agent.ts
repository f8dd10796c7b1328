import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';

interface ProtectionRequest {
  ProtectionEnabled: boolean;
  ExpiresInMinutes?: number;
}

export interface EcsAgent {
  url: string;
  requests: ProtectionRequest[];
  /** Reasons with which the next requests are refused. */
  refusals: string[];
  stop: () => Promise<void>;
}

/** The task-protection endpoint of the ECS agent, on loopback. */
export async function startEcsAgent(): Promise<EcsAgent> {
  const requests: ProtectionRequest[] = [];
  const refusals: string[] = [];
  const server = createServer((request, response) => {
    if (request.method !== 'PUT' || request.url !== '/api/task/task-protection/v1/state') {
      response.writeHead(404).end();
      return;
    }
    void json(request).then((body) => {
      const { ProtectionEnabled } = body as ProtectionRequest;
      const Reason = refusals.shift();
      requests.push(body as ProtectionRequest);
      response.end(JSON.stringify(Reason ? { failure: { Reason } } : { protection: { ProtectionEnabled } }));
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/api/task`;
  return { url, requests, refusals, stop: () => server[Symbol.asyncDispose]() };
}
