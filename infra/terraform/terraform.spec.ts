// These use Terraform itself, in empty folders, with no provider and no network. They are skipped without it.
import { execFileSync } from 'node:child_process';
import { mkdtempDisposableSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkFormat } from '../checks/format.ts';
import { evaluate } from './evaluate.ts';
import { TERRAFORM_FUNCTIONS } from './functions.ts';
import { parseExpression } from './parser.ts';

const emptyFolder = () => mkdtempDisposableSync(join(tmpdir(), 'stemhouse-terraform-'));
const withTerraform = checkFormat(import.meta.dirname) ? it : it.skip;

const EXPRESSIONS = [
  '1 + 2 * 3 - 8 / 4 % 3 - -1',
  '1 < 2 && 3 >= 4 || "a" != "b" ? (false ? 1 : 2) : 3',
  '"a${1 + 1}\\"$.b${true ? "c" : "d"}%"',
  '{ a-b = [1, 2,], "c:d" = { e = null } }["c:d"].e',
  '[for index, item in ["x", "y", "z"] : "${index}${item}" if item != "y"]',
  '{ for key, value in { b = 1, a = 2 } : "k${value}" => key }',
  '[for key, value in toset(["b", "a", "b"]) : [key, value]]',
  '[for value in { b = 1, a = 2 } : value]',
  'base64encode("é\\n")',
  '[cidrsubnet("10.40.0.0/16", 8, 2), cidrsubnet("192.168.0.0/16", 4, 15)]',
  'concat([1], [[2]], [])',
  `file("${join(import.meta.dirname, '../../LICENSE')}")`,
  'join("-", keys({ b = 1, a = 2 }))',
  'jsonencode({ a = [1, "b", null] })',
  '[length([1, 2]), length({ a = 1 }), max(1, 3, 2), one([7]), one([])]',
  'merge({ a = 1, b = 1 }, { b = 2 })',
  'regexall("a|b", "cabb")',
  'replace("a:x/b:x/", ":x/", "-")',
  'slice([1, 2, 3], 0, 2)',
  '[startswith("p50", "p"), trimsuffix("a/api", "/api"), trimsuffix("a", "b")]',
  'values({ b = 1, a = 2 })',
];

withTerraform('evaluates expressions as Terraform does, with every function that it knows', () => {
  using folder = emptyFolder();
  const all = `[${EXPRESSIONS.join(', ')}]`;
  const answer = execFileSync('terraform', ['console'], {
    cwd: folder.path,
    input: `base64encode(jsonencode(${all}))`,
    env: { PATH: process.env.PATH, CHECKPOINT_DISABLE: '1' },
    encoding: 'utf8',
  });
  const expected = JSON.parse(Buffer.from(/"(.*)"\s*$/.exec(answer)[1], 'base64').toString());
  expect(evaluate(parseExpression(all), { names: {}, functions: TERRAFORM_FUNCTIONS })).toEqual(expected);
  expect(Object.keys(TERRAFORM_FUNCTIONS).filter((name) => !all.includes(`${name}(`))).toEqual([]);
});

withTerraform('names a file that is not formatted', () => {
  using folder = emptyFolder();
  writeFileSync(join(folder.path, 'good.tf'), 'locals {\n  a = 1\n}\n');
  expect(checkFormat(folder.path)).toEqual([]);
  writeFileSync(join(folder.path, 'bad.tf'), 'locals {\n b   = 1\n}\n');
  expect(checkFormat(folder.path)).toEqual(['bad.tf needs `terraform fmt`.']);
});
