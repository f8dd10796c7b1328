import { Splash, startApp } from '#ui';
import { AccountPage } from './account/account.page.tsx';
import { CreditsPage } from './credits/credits.page.tsx';
import { ApiKeysPage } from './developers/api-keys.page.tsx';
import { JobPage } from './jobs/job.page.tsx';
import { FilePage } from './library/file.page.tsx';
import { LibraryPage } from './library/library.page.tsx';
import { PacksPage } from './sample-packs/packs.page.tsx';
import { Layout } from './shell/layout.tsx';
import { StudioPage } from './studio/studio.page.tsx';

startApp(Layout, [
  { path: '/', Component: StudioPage },
  { path: '/jobs/:id', Component: JobPage },
  { path: '/library', Component: LibraryPage },
  { path: '/library/:id', Component: FilePage },
  { path: '/sample-packs', Component: PacksPage },
  {
    path: '/sample-packs/:id',
    HydrateFallback: Splash,
    lazy: { Component: async () => (await import('./sample-packs/pack.page.tsx')).PackPage },
  },
  {
    path: '/karaoke',
    HydrateFallback: Splash,
    lazy: { Component: async () => (await import('./karaoke/karaoke.page.tsx')).KaraokePage },
  },
  {
    path: '/karaoke/:id',
    HydrateFallback: Splash,
    lazy: { Component: async () => (await import('./karaoke/export.page.tsx')).ExportPage },
  },
  { path: '/credits', Component: CreditsPage },
  { path: '/developers', Component: ApiKeysPage },
  {
    path: '/developers/webhooks',
    HydrateFallback: Splash,
    lazy: { Component: async () => (await import('./developers/webhooks.page.tsx')).WebhooksPage },
  },
  { path: '/account', Component: AccountPage },
]);
