import { describeAccountDeletion } from './identity/account-deletion.suite.ts';
import { describeApiKeys } from './identity/api-keys.suite.ts';
import { describeBrowserProtections } from './identity/browser-protections.suite.ts';
import { useReplicas } from './identity/replicas.ts';
import { describeSessions } from './identity/sessions.suite.ts';
import { describeSuspension } from './identity/suspension.suite.ts';

// The suites are run from here to share one deployment.
useReplicas();
describeSessions();
describeApiKeys();
describeAccountDeletion();
describeBrowserProtections();
describeSuspension();
