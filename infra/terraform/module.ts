import { join } from 'node:path';
import type { ProjectFiles } from '../project-files.ts';
import { evaluate } from './evaluate.ts';
import { parseFile } from './parser.ts';
import { type Argument, type Block, TerraformError } from './syntax.ts';
import { asText } from './values.ts';

export const EXAMPLE_ENVIRONMENT = 'infra/environments/example';

export const RESOURCE_KINDS = ['resource', 'data', 'ephemeral'];
/** Terraform's own, in any resource or module call. */
export const META_ARGUMENTS = ['count', 'for_each', 'depends_on'];
export const META_BLOCKS = ['lifecycle', 'provisioner'];

const PREFIXES: Partial<Record<string, string[]>> = { resource: [], variable: ['var'] };

/** One folder of Terraform files. */
export class Module {
  readonly folder: string;
  readonly blocks: Block[];
  /** By the name that refers to each: `var.name`, `aws_vpc.this`, `data.aws_region.current`, `output.url`. */
  readonly declared = new Map<string, Block>();
  readonly locals = new Map<string, Argument>();
  readonly #children = new Map<Block, Module>();

  constructor(files: ProjectFiles, folder: string) {
    this.folder = folder;
    this.blocks = files.find(`${folder}/*.tf`).flatMap((path) => parseFile(path, files.read(path)));
    if (this.blocks.length === 0) throw new TerraformError(`${folder} holds no module.`);
    for (const block of this.blocks) {
      if (block.type === 'locals')
        for (const [name, value] of block.arguments) add(this.locals, `local.${name}`, value);
      else add(this.declared, addressOf(block), block);
      const source = block.type === 'module' && block.arguments.get('source');
      if (!source) continue;
      const path = asText(evaluate(source.expression, { names: {}, functions: {} }));
      this.#children.set(block, new Module(files, join(folder, path)));
    }
  }

  ofType(type: string): Block[] {
    return this.blocks.filter((block) => block.type === type);
  }

  calledBy(call: Block): Module {
    const child = this.#children.get(call);
    if (!child) throw new TerraformError(`${call.place}: the module has no source.`);
    return child;
  }

  /** This one and all below it, each folder once. */
  all(): Module[] {
    const modules = [this, ...this.#children.values().flatMap((child) => child.all())];
    return [...new Map(modules.map((module) => [module.folder, module])).values()];
  }
}

export const addressOf = ({ type, labels }: Block): string => [...(PREFIXES[type] ?? [type]), ...labels].join('.');

/** How many names of a dotted path make up an address. */
export const addressLength = ([root]: string[]): number => (root === 'data' || root === 'ephemeral' ? 3 : 2);

function add<Item extends { place: string }>(items: Map<string, Item>, name: string, item: Item): void {
  if (items.has(name)) throw new TerraformError(`${item.place}: ${name} is declared twice.`);
  items.set(name, item);
}
