import type { Argument, Command, Option } from 'commander';
import { objectOf, samplesAccepted, type Shape, type Surface } from './shape.ts';

function valuesOf(input: Option | Argument): Shape {
  if (input.argChoices) return { enum: input.argChoices };
  return samplesAccepted((text) => {
    try {
      input.parseArg?.(text, undefined);
      return true;
    } catch {
      return false;
    }
  });
}

function shapeOfOption(option: Option): Shape {
  const value = option.required || option.optional ? valuesOf(option) : { const: true };
  return { ...value, default: option.defaultValue };
}

function shapeOfCommand({ options, registeredArguments }: Command): Shape {
  return objectOf([
    ...registeredArguments.flatMap((argument, index) => [
      [`argument ${index + 1}`, valuesOf(argument), argument.required] as const,
      ...(argument.variadic ? [['further arguments', valuesOf(argument)] as const] : []),
    ]),
    ...options.flatMap((option) =>
      [option.long, option.short, option.envVar]
        .filter((name) => name !== undefined)
        .map((name, index) => [name, shapeOfOption(option), index === 0 && option.mandatory] as const),
    ),
  ]);
}

export function describeCommands(command: Command, parent = ''): Surface {
  return [command.name(), ...command.aliases()].flatMap((word): Surface => [
    ['accepts', parent + word, shapeOfCommand(command)],
    ...command.commands.flatMap((child) => describeCommands(child, `${parent}${word} `)),
  ]);
}
