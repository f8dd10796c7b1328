import { DockerfileParser } from 'dockerfile-ast';
import { validate, ValidationSeverity } from 'dockerfile-utils';
import type { ProjectFiles } from '../project-files.ts';

export const DOCKERFILE = 'docker/Dockerfile';

/** What a stage of the Dockerfile ends with, including what it inherits from an earlier one. */
export interface Image {
  base: string;
  user?: string;
  command?: string[];
  healthCommand?: string[];
  environment: Record<string, string>;
  volumes: string[];
  addedFiles: string[];
  /** Each RUN. */
  scripts: string[];
  /** The stages that it copies from. */
  sources: string[];
}

export function readImages(files: ProjectFiles): Map<string, Image> {
  const images = new Map<string, Image>();
  const empty = { environment: {}, volumes: [], addedFiles: [], scripts: [], sources: [] };
  let image: Image = { base: '', ...empty };
  for (const instruction of DockerfileParser.parse(files.read(DOCKERFILE)).getInstructions()) {
    const text = (instruction.getArgumentsContent() ?? '').replace(/\\\n\s*/g, '');
    const words = text.split(/\s+/);
    const [first = '', , name = ''] = words;
    const keyword = instruction.getKeyword();
    if (keyword === 'FROM') images.set(name, (image = structuredClone(images.get(first) ?? { base: first, ...empty })));
    if (keyword === 'USER') image.user = first;
    if (keyword === 'CMD') image.command = text.startsWith('[') ? (JSON.parse(text) as string[]) : ['sh', '-c', text];
    if (keyword === 'HEALTHCHECK') image.healthCommand = JSON.parse(/\[.*/.exec(text)?.[0] ?? '[]') as string[];
    if (keyword === 'VOLUME') image.volumes.push(...words);
    if (keyword === 'ADD') image.addedFiles.push(words.at(-1) ?? '');
    if (keyword === 'RUN') image.scripts.push(text);
    if (keyword === 'COPY') image.sources.push(...(instruction.getTextContent().match(/(?<=--from=)\S+/) ?? []));
    if (keyword === 'ENV')
      for (const [, key = '', value = ''] of text.matchAll(/(\w+)=(\S*)/g)) image.environment[key] = value;
  }
  return images;
}

export function* checkDockerfile(files: ProjectFiles, images: Map<string, Image>, targets: string[]): Iterable<string> {
  const strict = ValidationSeverity.ERROR;
  const rules = {
    deprecatedMaintainer: strict,
    instructionCasing: strict,
    instructionCmdMultiple: strict,
    instructionJSONInSingleQuotes: strict,
    instructionWorkdirRelative: strict,
    emptyContinuationLine: strict,
  };
  for (const { range, message } of validate(files.read(DOCKERFILE), rules)) {
    yield `${DOCKERFILE}:${range.start.line + 1}: ${typeof message === 'string' ? message : 'a fault'}.`;
  }
  for (const [name, { base, scripts, sources }] of images) {
    const fault = (text: string): string => `${DOCKERFILE}: ${name} ${text}.`;
    if (!/:\d/.test(base)) yield fault(`is built on ${base}, which names no version`);
    if (base.startsWith('nvidia/') && !/@sha256:[\da-f]{64}$/.test(base)) yield fault('is not pinned to a digest');
    for (const source of sources) if (!images.has(source)) yield fault(`copies from ${source}, which is no stage`);
    for (const script of scripts) {
      if (
        script.includes('apt-get install') &&
        !/--no-install-recommends.*rm -rf \/var\/lib\/apt\/lists/.test(script)
      ) {
        yield fault('keeps recommended packages or package lists');
      }
      for (const path of script.match(/\b(docker|tools)\/[\w.-]+/g) ?? []) {
        if (files.find(path).length === 0) yield fault(`runs ${path}, which does not exist`);
      }
    }
  }
  for (const target of targets) {
    const { user = 'root', command } = images.get(target) ?? {};
    if (/^(root|0)\b/.test(user)) yield `${DOCKERFILE}: ${target} runs as root.`;
    if (command?.[0] !== 'node')
      yield `${DOCKERFILE}: ${target} must start Node directly, or SIGTERM will not reach it.`;
  }
}
