import { startApp } from '#ui';
import { AuditPage } from './audit/audit.page.tsx';
import { JobPage } from './jobs/job.page.tsx';
import { JobsPage } from './jobs/jobs.page.tsx';
import { LibraryPage } from './library/library.page.tsx';
import { OverviewPage } from './overview/overview.page.tsx';
import { QueuePage } from './queue/queue.page.tsx';
import { Layout } from './shell/layout.tsx';
import { UserPage } from './users/user.page.tsx';
import { UsersPage } from './users/users.page.tsx';

startApp(Layout, [
  { path: '/', Component: OverviewPage },
  { path: '/queue', Component: QueuePage },
  { path: '/jobs', Component: JobsPage },
  { path: '/jobs/:id', Component: JobPage },
  { path: '/library', Component: LibraryPage },
  { path: '/users', Component: UsersPage },
  { path: '/users/:id', Component: UserPage },
  { path: '/audit', Component: AuditPage },
]);
