// The part of HCL that infra/ uses; anything else is a syntax error. The HCL parsers on npm give JSON, in which a block
// cannot be told from an argument and an expression is left as text.
import { type Block, type Expression, TerraformError } from './syntax.ts';

const IDENTIFIER = /[A-Za-z_][\w-]*/y;
const INLINE_SPACE = /(?:[ \t]|#.*)*/y;
const ANY_SPACE = /(?:\s|#.*)*/y;
/** From the loosest to the tightest. */
const OPERATORS = [/\|\|/y, /&&/y, /[=!]=/y, /[<>]=?/y, /[+-]/y, /[*/%]/y];
const KEYWORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

export function parseFile(path: string, text: string): Block[] {
  return new Parser(path, text).body('file', [], /$/y).blocks;
}

export function parseVariables(path: string, text: string): Block['arguments'] {
  return new Parser(path, text).body('file', [], /$/y).arguments;
}

export function parseExpression(text: string): Expression {
  const parser = new Parser('expression', text);
  const expression = parser.expression();
  parser.expect(/$/y);
  return expression;
}

class Parser {
  readonly #path: string;
  readonly #text: string;
  #offset = 0;
  /** Within brackets a line break is a space. Within braces it ends an expression. */
  #space = INLINE_SPACE;

  constructor(path: string, text: string) {
    this.#path = path;
    this.#text = text;
  }

  body(type: string, labels: string[], end: RegExp): Block {
    const block: Block = { type, labels, arguments: new Map(), blocks: [], place: this.#place() };
    while (this.#take(end, ANY_SPACE) === undefined) {
      const name = this.expect(IDENTIFIER, ANY_SPACE);
      const place = this.#place();
      if (this.#take(/=/y)) {
        if (block.arguments.has(name)) throw new TerraformError(`${place}: ${name} is set twice.`);
        block.arguments.set(name, { expression: this.expression(), place });
        continue;
      }
      const names: string[] = [];
      while (!this.#take(/\{/y)) names.push(this.expect(/"[^"]*"/y).slice(1, -1));
      block.blocks.push(this.body(name, names, /\}/y));
    }
    return block;
  }

  expression(): Expression {
    const condition = this.#binary(0);
    if (!this.#take(/\?/y)) return condition;
    const whenTrue = this.expression();
    this.expect(/:/y);
    return { kind: 'conditional', items: [condition, whenTrue, this.expression()] };
  }

  expect(pattern: RegExp, space = this.#space): string {
    const text = this.#take(pattern, space);
    if (text === undefined) throw new TerraformError(`${this.#place()}: expected ${pattern.source}.`);
    return text;
  }

  #binary(level: number): Expression {
    const pattern = OPERATORS[level];
    if (!pattern) return this.#traversal();
    let left = this.#binary(level + 1);
    for (let operator; (operator = this.#take(pattern));) {
      left = { kind: 'binary', operator, items: [left, this.#binary(level + 1)] };
    }
    return left;
  }

  #traversal(): Expression {
    let target = this.#term();
    for (;;) {
      if (this.#take(/\./y)) target = { kind: 'attribute', target, name: this.expect(IDENTIFIER) };
      else if (this.#take(/\[/y)) target = { kind: 'index', target, key: this.#enclosed(/\]/y) };
      else return target;
    }
  }

  #term(): Expression {
    const number = this.#take(/-?\d+(\.\d+)?/y);
    if (number) return { kind: 'literal', value: Number(number) };
    if (this.#take(/"/y)) return this.#template();
    if (this.#take(/\(/y)) return this.#enclosed(/\)/y);
    if (this.#take(/\[\s*for\s/y)) return this.#within(ANY_SPACE, () => this.#loop(/\]/y));
    if (this.#take(/\{\s*for\s/y)) return this.#within(ANY_SPACE, () => this.#loop(/\}/y));
    if (this.#take(/\[/y)) return { kind: 'tuple', items: this.#list(/\]/y) };
    if (this.#take(/\{/y)) return this.#within(INLINE_SPACE, () => this.#object());
    const name = this.expect(IDENTIFIER);
    const keyword = KEYWORDS.get(name);
    if (keyword !== undefined) return { kind: 'literal', value: keyword };
    return this.#take(/\(/y) ? { kind: 'call', name, items: this.#list(/\)/y) } : { kind: 'name', name };
  }

  #template(): Expression {
    const items: Expression[] = [];
    for (;;) {
      const text = this.#match(/(?:\\.|[$%](?!\{)|[^"\\$%\n])*/y) ?? '';
      items.push({ kind: 'literal', value: JSON.parse(`"${text}"`) as string });
      if (this.expect(/"|\$\{/y) === '"') return { kind: 'template', items };
      items.push(this.#enclosed(/\}/y));
    }
  }

  #object(): Expression {
    const entries: [Expression, Expression][] = [];
    while (!this.#take(/\}/y, ANY_SPACE)) {
      this.#match(ANY_SPACE);
      const name = this.#take(IDENTIFIER);
      const key: Expression = name ? { kind: 'literal', value: name } : this.#term();
      this.expect(/[=:]/y);
      entries.push([key, this.expression()]);
      this.expect(/,|(?=[\n}])/y);
    }
    return { kind: 'object', entries };
  }

  #loop(end: RegExp): Expression {
    const firstName = this.expect(IDENTIFIER);
    const secondName = this.#take(/,/y) && this.expect(IDENTIFIER);
    this.expect(/in\b/y);
    const collection = this.expression();
    this.expect(/:/y);
    const first = this.expression();
    const results = this.#take(/=>/y) ? { key: first, value: this.expression() } : { value: first };
    const condition = this.#take(/if\b/y) ? this.expression() : undefined;
    this.expect(end);
    const names = secondName ? { keyName: firstName, valueName: secondName } : { valueName: firstName };
    return { kind: 'for', ...names, collection, ...results, condition };
  }

  #list(end: RegExp): Expression[] {
    return this.#within(ANY_SPACE, () => {
      const items: Expression[] = [];
      while (!this.#take(end)) {
        items.push(this.expression());
        this.expect(/,|(?=[\])])/y);
      }
      return items;
    });
  }

  #enclosed(end: RegExp): Expression {
    return this.#within(ANY_SPACE, () => {
      const expression = this.expression();
      this.expect(end);
      return expression;
    });
  }

  #within<Result>(space: RegExp, read: () => Result): Result {
    const outer = this.#space;
    this.#space = space;
    const result = read();
    this.#space = outer;
    return result;
  }

  #take(pattern: RegExp, space = this.#space): string | undefined {
    this.#match(space);
    return this.#match(pattern);
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#offset;
    const text = pattern.exec(this.#text)?.[0];
    this.#offset += text?.length ?? 0;
    return text;
  }

  #place(): string {
    return `${this.#path}:${this.#text.slice(0, this.#offset).split('\n').length}`;
  }
}
