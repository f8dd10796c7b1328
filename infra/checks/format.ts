import { spawnSync } from 'node:child_process';

/** Returns undefined where Terraform is not installed. Formatting needs no provider and no network. */
export function checkFormat(folder: string): string[] | undefined {
  const { error, status, stdout, stderr } = spawnSync('terraform', ['fmt', '-check', '-recursive', '-no-color'], {
    cwd: folder,
    encoding: 'utf8',
    env: { PATH: process.env.PATH, CHECKPOINT_DISABLE: '1' },
  });
  if (error) return undefined;
  if (status === 0) return [];
  const paths = stdout.match(/^\S+\.tf(vars)?$/gm);
  return paths?.map((path) => `${path} needs \`terraform fmt\`.`) ?? [stderr.trim()];
}
