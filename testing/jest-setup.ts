import { QUICK_START } from './test-environment.ts';

// Runs once, before Jest starts its workers, which inherit the environment.
export default function setUp(): void {
  Object.assign(process.env, QUICK_START);
}
