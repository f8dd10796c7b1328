import { Ajv } from 'ajv';

interface DocumentedAnswer {
  description: string;
  content?: Record<string, { schema: object }>;
}

export interface OpenApiDocument {
  paths: Record<string, Record<string, { responses: Record<string, DocumentedAnswer> }>>;
  components: object;
}

export type ContractCheck = (method: string, url: string, status: number, body: unknown) => void;

/** Every answer that a test receives passes through this, so the OpenAPI document cannot drift from the service. */
export function contractCheck(document: OpenApiDocument): ContractCheck {
  const ajv = new Ajv({ strict: false, validateFormats: false });
  ajv.addSchema(document, 'api');
  const routes = Object.keys(document.paths)
    .sort((first, second) => first.split('{').length - second.split('{').length)
    .map((path) => ({ path, pattern: new RegExp(`^${path.replace(/\{\w+\}/g, '[^/]+')}$`) }));

  return (method, url, status, body) => {
    const verb = method.toLowerCase();
    const route = routes.find(
      ({ path, pattern }) => pattern.test(new URL(url).pathname) && document.paths[path]?.[verb],
    );
    if (!route) return;
    const where = `${method} ${route.path} answered ${status}`;
    const answer = document.paths[route.path]?.[verb]?.responses[status];
    if (!answer) throw new Error(`${where}, which is not documented: ${JSON.stringify(body)}`);

    const code = status >= 400 ? (body as { error?: { code?: string } }).error?.code : undefined;
    if (code && route.path.startsWith('/v1/') && !answer.description.includes(`\`${code}\``)) {
      throw new Error(`${where} with ${code}, which is not documented.`);
    }
    if (!answer.content?.['application/json']) return;
    const pointer = ['paths', route.path, verb, 'responses', String(status), 'content', 'application/json', 'schema']
      .map((step) => encodeURIComponent(step.replaceAll('/', '~1')))
      .join('/');
    if (!ajv.validate(`api#/${pointer}`, body)) throw new Error(`${where} off its schema: ${ajv.errorsText()}`);
  };
}
