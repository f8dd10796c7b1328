import { describeAccountData } from './identity/account-data.suite.ts';
import { describeAccountDeletion } from './identity/account-deletion.suite.ts';
import { describeApiKeys } from './identity/api-keys.suite.ts';
import { describeBrowserProtections } from './identity/browser-protections.suite.ts';
import { useReplicas } from './identity/replicas.ts';
import { describeSessions } from './identity/sessions.suite.ts';
import { describeSignupCredits } from './identity/signup-credits.suite.ts';
import { describeSpendingCaps } from './identity/spending-caps.suite.ts';
import { describeSuspension } from './identity/suspension.suite.ts';

// The suites are run from here to share one deployment.
useReplicas();
describeSessions();
describeSignupCredits();
describeApiKeys();
describeAccountData();
describeAccountDeletion();
describeSpendingCaps();
describeBrowserProtections();
describeSuspension();
