// Every reference, including those in branches that the example environment does not take.
import { TERRAFORM_FUNCTIONS } from '../terraform/functions.ts';
import { addressLength, type Module, RESOURCE_KINDS } from '../terraform/module.ts';
import type { Fields, ProviderSchema } from '../terraform/provider-schema.ts';
import { type Block, type Expression, partsOf } from '../terraform/syntax.ts';

const INDEX = '[]';

interface Reference {
  /** Such as `aws_subnet`, `public`, `[]`, `id`. A function is its name and `()`. */
  steps: string[];
  place: string;
}

function* referencesIn(
  expression: Expression,
  bound: string[],
  place: string,
  after: string[] = [],
): Iterable<Reference> {
  if (expression.kind === 'name') {
    if (!bound.includes(expression.name)) yield { steps: [expression.name, ...after], place };
  } else if (expression.kind === 'attribute') {
    yield* referencesIn(expression.target, bound, place, [expression.name, ...after]);
  } else if (expression.kind === 'index') {
    yield* referencesIn(expression.target, bound, place, [INDEX, ...after]);
    yield* referencesIn(expression.key, bound, place);
  } else {
    if (expression.kind === 'call') yield { steps: [expression.name, '()'], place };
    const inner = expression.kind === 'for' ? [...bound, expression.keyName ?? '', expression.valueName] : bound;
    for (const part of partsOf(expression)) yield* referencesIn(part, inner, place);
  }
}

function* referencesInBlock(block: Block, bound: string[]): Iterable<Reference> {
  const own = block.type === 'dynamic' ? block.labels : block.arguments.has('for_each') ? ['each'] : [];
  const inner = [...bound, ...own, ...(block.arguments.has('count') ? ['count'] : [])];
  for (const [name, { expression, place }] of block.arguments) {
    if (block.type === 'variable' && name === 'type') continue;
    yield* referencesIn(expression, name === 'for_each' || name === 'count' ? bound : inner, place);
  }
  for (const nested of block.blocks) if (nested.type !== 'lifecycle') yield* referencesInBlock(nested, inner);
}

function missingAttribute(fields: Fields | undefined, [name, ...rest]: string[]): string | undefined {
  if (!fields || name === undefined) return undefined;
  if (name === INDEX) return missingAttribute(fields, rest);
  return name in fields ? missingAttribute(fields[name]?.fields, rest) : name;
}

function faultOf(steps: string[], module: Module, schema: ProviderSchema): string | undefined {
  const [first = '', second] = steps;
  if (second === '()')
    return first in TERRAFORM_FUNCTIONS ? undefined : `${first}() is not in infra/terraform/functions.ts`;
  const address = steps.slice(0, addressLength(steps)).join('.');
  if (module.locals.has(address)) return undefined;
  const block = module.declared.get(address);
  if (!block) return `there is no ${address}`;
  if (block.type === 'variable') return undefined;

  const rest = steps.slice(addressLength(steps));
  const isMany = block.arguments.has('count') || block.arguments.has('for_each');
  if (rest.length > 0 && isMany !== (rest[0] === INDEX)) return `${address} ${isMany ? 'needs an' : 'takes no'} index`;
  const attributes = rest.slice(isMany ? 1 : 0);
  if (block.type === 'module') {
    const [output] = attributes;
    return !output || module.calledBy(block).declared.has(`output.${output}`)
      ? undefined
      : `${address} has no output ${output}`;
  }
  const missing = missingAttribute(schema[`${block.type} ${block.labels[0] ?? ''}`], attributes);
  return missing && `${address} has no attribute ${missing}`;
}

export function* checkReferences(module: Module, schema: ProviderSchema): Iterable<string> {
  const used = new Set<string>();
  for (const block of module.blocks) {
    const references = [...referencesInBlock(block, ['path'])];
    // `ignore_changes` names the block's own arguments.
    const ignored = block.blocks.find(({ type }) => type === 'lifecycle')?.arguments.get('ignore_changes');
    if (ignored && RESOURCE_KINDS.includes(block.type)) {
      for (const { steps, place } of referencesIn(ignored.expression, [], ignored.place)) {
        const missing = missingAttribute(schema[`${block.type} ${block.labels[0] ?? ''}`], steps);
        if (missing) yield `${place}: there is no ${missing} to ignore.`;
      }
    }
    for (const { steps, place } of references) {
      if (block.type !== 'variable') used.add(steps.slice(0, 2).join('.'));
      const fault = faultOf(steps, module, schema);
      if (fault) yield `${place}: ${fault}.`;
    }
  }
  for (const [address, { place }] of [...module.declared, ...module.locals]) {
    if (/^(var|local)\./.test(address) && !used.has(address)) yield `${place}: ${address} is never used.`;
  }
}
