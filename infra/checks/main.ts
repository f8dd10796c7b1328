import { join } from 'node:path';
import { PROJECT_ROOT, ProjectFiles } from '../project-files.ts';
import { loadProviderSchema, PROVIDER_VERSION } from '../terraform/provider-schema.ts';
import { findAwsCalls } from './aws-calls.ts';
import { checkInfrastructure } from './check-infrastructure.ts';
import { checkFormat } from './format.ts';
import { loadSettingSchemas } from './settings.ts';

const files = new ProjectFiles();
const { faults, resourceCount } = checkInfrastructure(files, {
  provider: await loadProviderSchema(),
  settings: await loadSettingSchemas(),
  calls: findAwsCalls(files),
});
faults.push(
  ...(checkFormat(join(PROJECT_ROOT, 'infra')) ?? ['Terraform is not installed, so the format cannot be checked.']),
);

for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
else
  console.log(
    `No faults in ${resourceCount} resources (AWS provider ${PROVIDER_VERSION}), the Dockerfile or the compose file.`,
  );
