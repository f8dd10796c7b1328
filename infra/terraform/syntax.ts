export type Value = string | number | boolean | null | Value[] | ValueMap;

export interface ValueMap {
  [key: string]: Value;
}

export const isMap = (value: Value | undefined): value is ValueMap =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export interface ForExpression {
  kind: 'for';
  keyName?: string;
  valueName: string;
  collection: Expression;
  /** Present when the result is a map. */
  key?: Expression;
  value: Expression;
  condition?: Expression;
}

export type Expression =
  | { kind: 'literal'; value: Value }
  | { kind: 'name'; name: string }
  | { kind: 'template' | 'tuple'; items: Expression[] }
  | { kind: 'object'; entries: [key: Expression, value: Expression][] }
  | { kind: 'attribute'; target: Expression; name: string }
  | { kind: 'index'; target: Expression; key: Expression }
  | { kind: 'call'; name: string; items: Expression[] }
  | { kind: 'binary'; operator: string; items: [Expression, Expression] }
  | { kind: 'conditional'; items: [condition: Expression, whenTrue: Expression, whenFalse: Expression] }
  | ForExpression;

export interface Argument {
  expression: Expression;
  /** `file:line` */
  place: string;
}

export interface Block {
  type: string;
  labels: string[];
  arguments: Map<string, Argument>;
  blocks: Block[];
  place: string;
}

export class TerraformError extends Error {
  override readonly name = 'TerraformError';
}

export function partsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'literal':
    case 'name':
      return [];
    case 'object':
      return expression.entries.flat();
    case 'attribute':
      return [expression.target];
    case 'index':
      return [expression.target, expression.key];
    case 'for':
      return [expression.collection, expression.key, expression.value, expression.condition].filter(
        (part) => part !== undefined,
      );
    default:
      return expression.items;
  }
}
