// The exports of the SDK and of the library, as the compiler sees them.
import { join, relative } from 'node:path';
import ts from 'typescript';
import { z } from 'zod';
import { PROJECT_ROOT, type ProjectFiles } from '../../../infra/project-files.ts';
import { objectOf, type Shape, type Surface } from './shape.ts';

const PACKAGES = [
  { name: 'SDK', folder: 'libs/client', sources: 'src' },
  { name: 'library', folder: '.', sources: '.' },
];
/** Generated from the routes, which are recorded in their own right. Here only their keys count. */
const INDEXES = ['paths', 'operations', 'components', 'Schemas'];
const CONTAINERS = /^(Promise|PromiseLike|(Async)?Iterable|(Readonly)?Set)$/;
const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

const packageSchema = z.object({ exports: z.record(z.string(), z.string().or(z.object({ default: z.string() }))) });

function entryPoints(files: ProjectFiles): [name: string, source: string][] {
  return PACKAGES.flatMap(({ name, folder, sources }) => {
    const { exports } = packageSchema.parse(JSON.parse(files.read(join(folder, 'package.json'))));
    return Object.entries(exports).flatMap(([subpath, target]): [string, string][] => {
      if (typeof target === 'string') return [];
      const source = target.default.replace(/dist\/(.*)\.js$/, `${sources}/$1.ts`);
      return [[name + subpath.slice(1), join(PROJECT_ROOT, folder, source)]];
    });
  });
}

function compile(files: ProjectFiles, sources: string[]): ts.Program {
  const options = {
    strict: true,
    types: [],
    lib: ['lib.es2023.d.ts', 'lib.dom.d.ts'],
    module: ts.ModuleKind.NodeNext,
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => files.read(relative(PROJECT_ROOT, path));
  return ts.createProgram(sources, options, host);
}

class TypeReader {
  /** Exported types, which are described once and referred to by name. */
  readonly names = new Map<ts.Type, string>();
  readonly #checker: ts.TypeChecker;
  readonly #open = new Set<ts.Type>();

  constructor(checker: ts.TypeChecker) {
    this.#checker = checker;
  }

  expand(type: ts.Type): Shape {
    if (this.#open.has(type)) return {};
    this.#open.add(type);
    const shape = this.#structureOf(type);
    this.#open.delete(type);
    return shape;
  }

  #shapeOf(type: ts.Type): Shape {
    const $ref = this.names.get(type);
    return $ref ? { $ref } : this.expand(type);
  }

  #structureOf(type: ts.Type): Shape {
    const checker = this.#checker;
    if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return {};
    if (type.flags & ts.TypeFlags.Instantiable) {
      const constraint = checker.getBaseConstraintOfType(type);
      return constraint ? this.#shapeOf(constraint) : {};
    }
    if (type.isUnion()) return { anyOf: type.types.map((member) => this.#shapeOf(member)) };
    if (type.isStringLiteral() || type.isNumberLiteral()) return { const: type.value };
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return { type: checker.typeToString(type) };

    const element = checker.isArrayLikeType(type) ? type.getNumberIndexType() : undefined;
    if (element) return { type: 'array', items: this.#shapeOf(element) };
    const symbol = type.getSymbol();
    const isForeign = symbol?.declarations?.some((node) => node.getSourceFile().fileName.includes('/node_modules/'));
    if (symbol && isForeign && symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class)) {
      const [content] = CONTAINERS.test(symbol.name) ? checker.getTypeArguments(type as ts.TypeReference) : [];
      return { type: symbol.name, items: content && this.#shapeOf(content) };
    }
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    if (signatures.length > 0) return { anyOf: signatures.map((signature) => this.#functionOf(signature)) };
    return this.#objectOf(type);
  }

  #functionOf(signature: ts.Signature): Shape {
    const parameters = signature.parameters.map((parameter, index) => {
      const node = parameter.valueDeclaration;
      const isOptional = node && ts.isParameter(node) && this.#checker.isOptionalParameter(node);
      return [String(index + 1), this.#shapeOf(this.#checker.getTypeOfSymbol(parameter)), !isOptional] as const;
    });
    return { type: 'function', parameters: objectOf(parameters), returns: this.#shapeOf(signature.getReturnType()) };
  }

  #objectOf(type: ts.Type): Shape {
    const fields = type
      .getProperties()
      .filter(
        ({ name, valueDeclaration: node }) =>
          !/^(#|__@)/.test(name) && !(node && ts.getCombinedModifierFlags(node) & HIDDEN),
      )
      .map((field) => {
        const isRequired = !(field.flags & ts.SymbolFlags.Optional);
        return [field.name, this.#shapeOf(this.#checker.getTypeOfSymbol(field)), isRequired] as const;
      });
    const others = type.getStringIndexType();
    return { ...objectOf(fields), additionalProperties: others && this.#shapeOf(others) };
  }
}

export function describeSdk(files: ProjectFiles): Surface {
  const entries = entryPoints(files);
  const program = compile(
    files,
    entries.map(([, source]) => source),
  );
  const checker = program.getTypeChecker();
  const reader = new TypeReader(checker);

  const exports = entries.flatMap(([entry, source]) => {
    const file = program.getSourceFile(source);
    const module = file && checker.getSymbolAtLocation(file);
    return (module ? checker.getExportsOfModule(module) : []).map((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const isTypeOnly = exported.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
      return {
        name: `${entry} ${exported.name}`,
        isIndex: INDEXES.includes(exported.name),
        type: symbol.flags & ts.SymbolFlags.Type ? checker.getDeclaredTypeOfSymbol(symbol) : undefined,
        value: symbol.flags & ts.SymbolFlags.Value && !isTypeOnly ? checker.getTypeOfSymbol(symbol) : undefined,
      };
    });
  });
  for (const { name, type } of exports) if (type && !reader.names.has(type)) reader.names.set(type, `type ${name}`);

  const shapeOfType = (type: ts.Type, name: string, isIndex: boolean): Shape => {
    const first = reader.names.get(type);
    if (first !== name) return { $ref: first };
    return isIndex ? objectOf(type.getProperties().map((key) => [key.name, {}])) : reader.expand(type);
  };
  return exports.flatMap(({ name, isIndex, type, value }) => {
    const surface: Surface = [];
    if (type) surface.push(['names', `type ${name}`, shapeOfType(type, `type ${name}`, isIndex)]);
    if (value) surface.push(['gives', name, reader.expand(value)]);
    return surface;
  });
}
