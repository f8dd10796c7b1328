// Every block against the provider's schema, and every module call against the module's variables.
import { META_ARGUMENTS, META_BLOCKS, type Module, RESOURCE_KINDS } from '../terraform/module.ts';
import { type Fields, PROVIDER_VERSION, type ProviderSchema } from '../terraform/provider-schema.ts';
import type { Block } from '../terraform/syntax.ts';

const OWN_ARGUMENTS: Partial<Record<string, string[]>> = {
  variable: ['description', 'type', 'default', 'sensitive', 'nullable'],
  output: ['description', 'value', 'sensitive', 'depends_on'],
};

export function* checkDeclarations(module: Module, schema: ProviderSchema): Iterable<string> {
  for (const block of module.blocks) {
    const own = OWN_ARGUMENTS[block.type];
    if (own) {
      for (const [name, { place }] of block.arguments) {
        if (!own.includes(name)) yield `${place}: ${block.type} has no argument ${name}.`;
      }
    } else if (block.type === 'module') {
      yield* checkCall(block, module.calledBy(block));
    } else if (block.type === 'provider' || RESOURCE_KINDS.includes(block.type)) {
      const [type = ''] = block.labels;
      const fields = schema[`${block.type} ${type}`];
      if (fields) yield* checkBody(withoutMeta(block), fields, type);
      else yield `${block.place}: AWS provider ${PROVIDER_VERSION} has no ${block.type} ${type}.`;
    } else if (block.type !== 'locals' && block.type !== 'terraform') {
      yield `${block.place}: ${block.type} is not a kind of block that the check knows.`;
    }
  }
}

function withoutMeta(block: Block): Block {
  return {
    ...block,
    arguments: new Map([...block.arguments].filter(([name]) => !META_ARGUMENTS.includes(name))),
    blocks: block.blocks.filter(({ type }) => !META_BLOCKS.includes(type)),
  };
}

function* checkCall(call: Block, module: Module): Iterable<string> {
  for (const [name, { place }] of withoutMeta(call).arguments) {
    if (name !== 'source' && !module.declared.has(`var.${name}`))
      yield `${place}: ${module.folder} has no input ${name}.`;
  }
  for (const variable of module.ofType('variable')) {
    const name = variable.labels.join();
    if (!variable.arguments.has('default') && !call.arguments.has(name)) {
      yield `${call.place}: ${module.folder} needs the input ${name}.`;
    }
  }
}

function* checkBody(block: Block, fields: Fields, path: string): Iterable<string> {
  for (const [name, { place }] of block.arguments) {
    const field = fields[name];
    if (!field) yield `${place}: ${path} has no argument ${name}.`;
    else if (field.use === 'read-only') yield `${place}: ${path}.${name} is read-only.`;
    else if (field.fields) yield `${place}: ${path}.${name} is a block, not an argument.`;
  }
  const nestedByName = Map.groupBy(block.blocks, ({ type, labels }) => (type === 'dynamic' ? labels.join() : type));
  for (const [name, blocks] of nestedByName) {
    const field = fields[name];
    for (const [index, nested] of blocks.entries()) {
      const content = nested.type === 'dynamic' ? nested.blocks.find(({ type }) => type === 'content') : nested;
      // The bindings do not describe the blocks of the provider's own configuration.
      if (field?.shape === 'any') continue;
      if (!field?.fields || field.use === 'read-only') yield `${nested.place}: ${path} has no block ${name}.`;
      else if (field.shape === 'block' && index > 0) yield `${nested.place}: ${path} takes only one ${name} block.`;
      else if (!content) yield `${nested.place}: the dynamic block has no content.`;
      else yield* checkBody(content, field.fields, `${path}.${name}`);
    }
  }
  for (const [name, field] of Object.entries(fields)) {
    if (field?.use === 'required' && !block.arguments.has(name) && !nestedByName.has(name)) {
      yield `${block.place}: ${path} needs ${name}.`;
    }
  }
}
