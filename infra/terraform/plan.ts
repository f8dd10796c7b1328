// Works out every resource of an environment, as `terraform plan` would for an empty account, with no provider. What
// only AWS can supply, such as an ARN, is a stand-in that is unique to its resource and attribute.
import type { ProjectFiles } from '../project-files.ts';
import { evaluate, type Scope, withNames } from './evaluate.ts';
import { TERRAFORM_FUNCTIONS } from './functions.ts';
import { addressLength, addressOf, META_ARGUMENTS, META_BLOCKS, type Module, RESOURCE_KINDS } from './module.ts';
import { parseVariables } from './parser.ts';
import type { Field, Fields, ProviderSchema } from './provider-schema.ts';
import { type Argument, type Block, isMap, TerraformError, type Value, type ValueMap } from './syntax.ts';
import { asBoolean, asList, asMap, asNumber, asText, convert, entriesOf, isSet } from './values.ts';

export const UNKNOWN = 'known-after-apply';

export interface Resource {
  kind: string;
  type: string;
  address: string;
  place: string;
  /** A nested block is a list of maps. */
  values: ValueMap;
  /** The values of what its `depends_on` names. */
  dependsOn: Value[];
}

export interface Plan {
  resources: Resource[];
  outputs: ValueMap;
}

export const resourcesOf = (plan: Plan, type: string): Resource[] =>
  plan.resources.filter((resource) => resource.kind === 'resource' && resource.type === type);

export const blocksOf = (values: ValueMap | undefined, name: string): ValueMap[] => asList(values?.[name]).map(asMap);

/** Plans an environment with its example.tfvars and a release, so that the services exist. */
export function planExample(files: ProjectFiles, root: Module, schema: ProviderSchema, changes: ValueMap = {}): Plan {
  const path = `${root.folder}/example.tfvars`;
  const inputs: ValueMap = { release: '1.0.0' };
  for (const [name, argument] of parseVariables(path, files.read(path))) {
    inputs[name] = valueOf(argument, { names: {}, functions: {} });
  }
  const resources: Resource[] = [];
  const outputs = new ModuleInstance(root, '', { ...inputs, ...changes }, schema, resources).evaluateAll();
  return { resources, outputs };
}

function at<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TerraformError) || /^\S+:\d+: /.test(error.message)) throw error;
    throw new TerraformError(`${place}: ${error.message}`);
  }
}

const valueOf = ({ expression, place }: Argument, scope: Scope): Value => at(place, () => evaluate(expression, scope));

const SHAPE_CHECKS: Partial<Record<Field['shape'], (value: Value) => unknown>> = {
  string: asText,
  number: asNumber,
  boolean: asBoolean,
  list: (value) => asList(value).map(asText),
  map: (value) => Object.values(asMap(value)).map(asText),
};

function standIn(name: string, field: Field, address: string): Value {
  if (field.fields) return field.use === 'read-only' ? [unsetValues(field.fields, `${address}.${name}`)] : [];
  if (!field.computed) return null;
  // Fit for a host name, since some become part of a URL that the programs' settings must accept.
  const text = `${UNKNOWN}.${address.toLowerCase().replace(/[^a-z0-9]+/g, '-')}.${name.replaceAll('_', '-')}`;
  const standIns = {
    number: 1,
    boolean: false,
    list: [text],
    map: {},
    string: name === 'url' ? `https://${text}` : text,
  };
  return field.shape in standIns ? standIns[field.shape as keyof typeof standIns] : text;
}

function unsetValues(fields: Fields, address: string): ValueMap {
  return Object.fromEntries(
    Object.entries(fields).map(([name, field]) => [name, field ? standIn(name, field, address) : null]),
  );
}

function evaluateBody(block: Block, fields: Fields, scope: Scope, address: string): ValueMap {
  const values = unsetValues(fields, address);
  for (const [name, argument] of block.arguments) {
    if (META_ARGUMENTS.includes(name)) continue;
    const value = valueOf(argument, scope);
    if (value === null) continue;
    at(argument.place, () => SHAPE_CHECKS[fields[name]?.shape ?? 'any']?.(value));
    values[name] = value;
  }
  for (const nested of block.blocks) {
    if (META_BLOCKS.includes(nested.type)) {
      if (nested.type === 'provisioner') evaluateBody(nested, {}, scope, address);
      continue;
    }
    const [name = nested.type] = nested.labels;
    const [content = nested] = nested.type === 'dynamic' ? nested.blocks : [];
    const each = nested.type === 'dynamic' && nested.arguments.get('for_each');
    const scopes = each
      ? at(each.place, () => entriesOf(valueOf(each, scope))).map(([key, value]) =>
          withNames(scope, { [name]: { key, value } }),
        )
      : [scope];
    const bodies = scopes.map((inner) => evaluateBody(content, fields[name]?.fields ?? {}, inner, address));
    values[name] = [...asList(values[name] ?? []), ...bodies];
  }
  return values;
}

class ModuleInstance {
  readonly #module: Module;
  readonly #prefix: string;
  readonly #inputs: ValueMap;
  readonly #schema: ProviderSchema;
  readonly #resources: Resource[];
  readonly #scope: Scope;
  /** Undefined while it is being worked out. */
  readonly #values = new Map<string, Value | undefined>();

  constructor(module: Module, prefix: string, inputs: ValueMap, schema: ProviderSchema, resources: Resource[]) {
    this.#module = module;
    this.#prefix = prefix;
    this.#inputs = inputs;
    this.#schema = schema;
    this.#resources = resources;
    this.#scope = {
      names: { path: { module: module.folder } },
      functions: TERRAFORM_FUNCTIONS,
      resolve: (path) => (path.length === addressLength(path) ? this.#valueAt(path.join('.')) : undefined),
    };
  }

  /** Returns the outputs. */
  evaluateAll(): ValueMap {
    for (const block of this.#module.ofType('variable')) this.#validate(block);
    for (const block of ['module', ...RESOURCE_KINDS].flatMap((type) => this.#module.ofType(type))) {
      this.#valueAt(addressOf(block));
    }
    const outputs = this.#module.ofType('output');
    return Object.fromEntries(outputs.map((block) => [block.labels.join(), this.#argument(block, 'value') ?? null]));
  }

  #valueAt(address: string): Value {
    if (!this.#values.has(address)) {
      this.#values.set(address, undefined);
      this.#values.set(address, this.#workOut(address));
    }
    const value = this.#values.get(address);
    if (value === undefined) throw new TerraformError(`${address} depends on itself.`);
    return value;
  }

  #workOut(address: string): Value {
    const local = this.#module.locals.get(address);
    if (local) return valueOf(local, this.#scope);
    const block = this.#module.declared.get(address);
    if (!block) throw new TerraformError(`There is no ${address}.`);
    if (block.type === 'variable') return at(block.place, () => this.#variable(block));
    const dependsOn = asList(this.#argument(block, 'depends_on') ?? []).flat();
    return this.#expand(block, (scope, suffix) => {
      const fullAddress = this.#prefix + address + suffix;
      if (block.type === 'module') {
        const inputs = evaluateBody(block, {}, scope, fullAddress);
        const child = this.#module.calledBy(block);
        return new ModuleInstance(child, `${fullAddress}.`, inputs, this.#schema, this.#resources).evaluateAll();
      }
      const [type = ''] = block.labels;
      const values = evaluateBody(block, this.#schema[`${block.type} ${type}`] ?? {}, scope, fullAddress);
      this.#resources.push({ kind: block.type, type, address: fullAddress, place: block.place, values, dependsOn });
      return values;
    });
  }

  #expand(block: Block, make: (scope: Scope, suffix: string) => Value): Value {
    const [count, collection] = [this.#argument(block, 'count'), this.#argument(block, 'for_each')];
    if (count !== undefined) {
      return Array.from({ length: asNumber(count) }, (_, index) =>
        make(withNames(this.#scope, { count: { index } }), `[${index}]`),
      );
    }
    if (collection === undefined) return make(this.#scope, '');
    const entries = isMap(collection) || isSet(collection) ? entriesOf(collection) : undefined;
    if (!entries || entries.some(([key]) => String(key).includes(UNKNOWN))) {
      throw new TerraformError(`${block.place}: for_each needs a map or a set whose keys are known before the apply.`);
    }
    return Object.fromEntries(
      entries.map(([key, value]) => [key, make(withNames(this.#scope, { each: { key, value } }), `["${key}"]`)]),
    );
  }

  #variable(block: Block): Value {
    const value = this.#inputs[block.labels.join()] ?? this.#argument(block, 'default');
    if (value === undefined) throw new TerraformError(`${addressOf(block)} has no value.`);
    const type = block.arguments.get('type');
    return type ? convert(value, type.expression) : value;
  }

  #validate(variable: Block): void {
    this.#valueAt(addressOf(variable));
    for (const rule of variable.blocks) {
      if (this.#argument(rule, 'condition') === true) continue;
      throw new TerraformError(`${rule.place}: ${asText(this.#argument(rule, 'error_message'))}`);
    }
  }

  #argument(block: Block, name: string): Value | undefined {
    const argument = block.arguments.get(name);
    return argument && valueOf(argument, this.#scope);
  }
}
