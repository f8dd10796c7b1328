// Which AWS operations each program can reach, found by following its references into the shared libraries.
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { PROJECT_ROOT, type ProjectFiles } from '../project-files.ts';

type BucketSetting = 'S3_BUCKET' | 'MODEL_BUCKET';

export interface AwsCall {
  /** Such as `s3:HeadObject`. */
  operation: string;
  /** The setting that names the bucket, if it is a call to S3. */
  bucketSetting: BucketSetting;
  place: string;
}

export interface AwsCalls {
  api: AwsCall[];
  worker: AwsCall[];
  /** In the source, but not found from either program. */
  unreached: AwsCall[];
}

/** lib-storage sends one PutObject for a small body, and otherwise a multipart upload that it aborts on failure. */
const MANAGED_UPLOAD = [
  'PutObject',
  'CreateMultipartUpload',
  'UploadPart',
  'CompleteMultipartUpload',
  'AbortMultipartUpload',
];
const SIGNED_LINKS: Partial<Record<string, string>> = { GET: 's3:GetObject', PUT: 's3:UploadPart' };
const LINK_SIGNER = 'libs/platform/src/storage/link-signer.ts';

export function serverSources(files: ProjectFiles): string[] {
  return files
    .find('{apps/{api,worker},libs/platform}/src/**/*.ts')
    .filter((path) => !/\.spec\.ts$|\/generated\//.test(path));
}

/** Packages and the standard library stay unresolved: only our own classes' types are needed, and this takes a second. */
function compile(files: ProjectFiles, paths: string[]): ts.Program {
  const options = { noLib: true, types: [], target: ts.ScriptTarget.Latest, module: ts.ModuleKind.ESNext };
  const host = ts.createCompilerHost(options, true);
  host.readFile = (path) => files.read(relative(PROJECT_ROOT, path));
  const known = new Set(paths.map((path) => join(PROJECT_ROOT, path)));
  host.resolveModuleNameLiterals = (literals, importer) =>
    literals.map(({ text }) => {
      const path =
        text === '#platform' ? join(PROJECT_ROOT, 'libs/platform/src/index.ts') : join(dirname(importer), text);
      return { resolvedModule: known.has(path) ? { resolvedFileName: path, extension: ts.Extension.Ts } : undefined };
    });
  return ts.createProgram([...known], options, host);
}

function operationsOf(node: ts.Node, checker: ts.TypeChecker): string[] {
  if (ts.isPropertyAssignment(node) && node.name.getText() === 'method' && ts.isStringLiteral(node.initializer)) {
    const { text } = node.initializer;
    return node.getSourceFile().fileName.endsWith(LINK_SIGNER) ? [SIGNED_LINKS[text] ?? `s3:${text}`] : [];
  }
  if (!(ts.isNewExpression(node) || ts.isCallExpression(node)) || !ts.isIdentifier(node.expression)) return [];
  const specifier = checker.getSymbolAtLocation(node.expression)?.declarations?.find(ts.isImportSpecifier);
  const source = specifier && ts.findAncestor(specifier, ts.isImportDeclaration)?.moduleSpecifier.getText();
  if (!specifier || !source) return [];
  const name = (specifier.propertyName ?? specifier.name).text;
  if (source.includes('@aws-sdk/lib-storage')) return MANAGED_UPLOAD.map((operation) => `s3:${operation}`);
  const service = /@aws-sdk\/client-([\w-]+)/.exec(source)?.[1];
  const [, command, paginator] = /^(\w+)Command$|^paginate(\w+)$/.exec(name) ?? [];
  const operation = command ?? paginator;
  return service && operation ? [`${service}:${operation}`] : [];
}

/** Undefined for a file that works on whichever bucket its caller has. */
function bucketOf({ fileName, text }: ts.SourceFile): BucketSetting | undefined {
  if (fileName.includes('/src/models/')) return 'MODEL_BUCKET';
  return fileName.includes('/src/storage/') && !text.includes('S3_BUCKET') ? undefined : 'S3_BUCKET';
}

export function findAwsCalls(files: ProjectFiles): AwsCalls {
  const program = compile(files, serverSources(files));
  const checker = program.getTypeChecker();
  const sources = program.getSourceFiles();
  const ownBuckets = new Map(sources.map((file) => [file, bucketOf(file)]));

  const declarationsOf = (name: ts.Node): ts.Declaration[] => {
    const symbol = ts.isShorthandPropertyAssignment(name.parent)
      ? checker.getShorthandAssignmentValueSymbol(name.parent)
      : checker.getSymbolAtLocation(name);
    return (
      (symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? []
    );
  };

  const callsFrom = (roots: readonly ts.SourceFile[]): AwsCall[] => {
    const calls: AwsCall[] = [];
    const seen = { S3_BUCKET: new Set<ts.Node>(), MODEL_BUCKET: new Set<ts.Node>() };
    const pending = roots.map((root): [ts.Node, BucketSetting] => [root, 'S3_BUCKET']);
    for (let next; (next = pending.pop());) {
      const [node, callersBucket] = next;
      const file = node.getSourceFile();
      const bucketSetting = ownBuckets.get(file) ?? callersBucket;
      if (seen[bucketSetting].has(node) || ts.isImportDeclaration(node) || ts.isTypeNode(node)) continue;
      seen[bucketSetting].add(node);
      for (const operation of operationsOf(node, checker)) {
        const line = file.getLineAndCharacterOfPosition(node.getStart()).line + 1;
        calls.push({ operation, bucketSetting, place: `${relative(PROJECT_ROOT, file.fileName)}:${line}` });
      }
      if (ts.isMemberName(node)) for (const found of declarationsOf(node)) pending.push([found, bucketSetting]);
      // Naming a library's class reaches its constructor. Each method must be named itself.
      const methodsWait = ts.isClassDeclaration(node) && !roots.includes(file);
      node.forEachChild((child) => {
        if (!(methodsWait && ts.isMethodDeclaration(child))) pending.push([child, bucketSetting]);
      });
    }
    return calls;
  };

  const within = (folder: string): ts.SourceFile[] =>
    sources.filter(({ fileName }) => fileName.startsWith(join(PROJECT_ROOT, folder)));
  const [api, worker] = [callsFrom(within('apps/api')), callsFrom(within('apps/worker'))];
  const reached = new Set([...api, ...worker].map(({ place }) => place));
  return { api, worker, unreached: callsFrom(within('libs')).filter(({ place }) => !reached.has(place)) };
}
