export type { AwsCredentials } from './aws/signature.ts';
export { startInfrastructure, type LocalInfrastructure } from './infrastructure.ts';
export { startObjectStore, type LocalObjectStore } from './object-store/object-store.ts';
export { startPayments, type LocalPayments } from './payments/payments.ts';
export { startPostgres, type LocalPostgres } from './postgres/postgres.ts';
export { startQueues, type LocalQueues } from './queues/queues.ts';
export { isServiceVariable } from './service/environment.ts';
export {
  DEFAULT_PORT,
  startLocalService,
  type LocalService,
  type LocalServiceOptions,
} from './service/local-service.ts';
export { startSignInProvider } from './sign-in/local-sign-in.ts';
export type { SignInProvider } from './sign-in/sign-in-provider.ts';
export { LocalStackError } from './system/errors.ts';
export { probePort } from './system/loopback.ts';
