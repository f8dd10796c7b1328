import { type Command, Option } from 'commander';
import { modelDirectoryOption } from '../engine-flags.ts';

export interface ModelsFlags {
  modelDir?: string;
  catalogue?: string;
  json?: boolean;
}

export interface ListFlags extends ModelsFlags {
  stem?: string;
  sort?: string;
  installed?: boolean;
  commercial?: boolean;
  all?: boolean;
}

export interface AddFlags extends ModelsFlags {
  as?: string;
  id?: string;
}

function withSharedFlags(command: Command): Command {
  return command
    .option('--json', 'print one line of JSON for each model')
    .addOption(modelDirectoryOption())
    .addOption(new Option('--catalogue <file>', 'use this catalogue, such as a mirror').env('STEMHOUSE_CATALOGUE'));
}

export function registerModelsCommand(program: Command): void {
  const models = program.command('models').description('List, download and add separation models');

  withSharedFlags(
    models
      .command('list', { isDefault: true })
      .description('Show the installed models and the catalogue')
      .option('--stem <stem>', 'only those that give this stem, the best first')
      .option('--sort <stem>', 'by the published score for this stem')
      .option('--installed', 'only those that are ready to run')
      .option('--commercial', 'only those whose licence grants commercial use')
      .option('--all', 'also those that Stemhouse cannot run'),
  ).action(async (flags: ListFlags) => {
    const { runList } = await import('./list.action.ts');
    process.exitCode = await runList(flags);
  });

  models
    .command('presets')
    .description('Show the ensemble presets, and the installed models that each would combine')
    .option('--json', 'print one line of JSON for each preset')
    .addOption(modelDirectoryOption())
    .action(async (flags: ModelsFlags) => {
      const { runPresets } = await import('./presets.action.ts');
      process.exitCode = await runPresets(flags);
    });

  withSharedFlags(
    models
      .command('pull')
      .description('Download and verify models of the catalogue; run it again to resume')
      .argument('<name...>', 'ids or aliases'),
  ).action(async (names: string[], flags: ModelsFlags) => {
    const { runPull } = await import('./install.action.ts');
    process.exitCode = await runPull(names, flags);
  });

  withSharedFlags(
    models
      .command('add')
      .description('Install a model from files on this machine')
      .argument('<file...>', "a manifest (.json), or one model's ONNX files")
      .option('--as <name>', 'the catalogue entry that the files are, if their hashes are not known')
      .option('--id <id>', 'install it under this id'),
  ).action(async (paths: string[], flags: AddFlags) => {
    const { runAdd } = await import('./install.action.ts');
    process.exitCode = await runAdd(paths, flags);
  });
}
