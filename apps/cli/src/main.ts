import { Command } from 'commander';
import packageJson from '#package.json' with { type: 'json' };
import { registerAnalyzeCommand } from './analyze/analyze.command.ts';
import { addDebugFlag } from './debug.ts';
import { registerDoctorCommand } from './doctor/doctor.command.ts';
import { registerDrumsCommand } from './drums/drums.command.ts';
import { registerEvaluateCommand } from './evaluate/evaluate.command.ts';
import { EXIT } from './exit-codes.ts';
import { registerExportCommand } from './export/export.command.ts';
import { registerModelsCommand } from './models/models.command.ts';
import { registerSeparateCommand } from './separate/separate.command.ts';
import { registerServeCommand } from './serve/serve.command.ts';
import { registerTrainCommand } from './train/train.command.ts';

// The launcher's channel only says when the launcher is gone. It must not keep this process alive.
process.channel?.unref();

const program = new Command('stemhouse')
  .description('Separate music into stems')
  .version(packageJson.version)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? EXIT.ok : EXIT.usage));
addDebugFlag(program);

// A *.command.ts file declares flags only, and loads the code behind them when it runs.
registerSeparateCommand(program);
registerAnalyzeCommand(program);
registerDrumsCommand(program);
registerExportCommand(program);
registerModelsCommand(program);
registerEvaluateCommand(program);
registerTrainCommand(program);
registerServeCommand(program);
registerDoctorCommand(program);

await program.parseAsync();
