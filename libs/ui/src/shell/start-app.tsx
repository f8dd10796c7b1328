import { QueryClientProvider } from '@tanstack/react-query';
import { type ComponentType, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { createBrowserRouter, type RouteObject } from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { queryClient } from '../session/queries.ts';
import { followOtherTabs } from '../session/session.ts';
import { CrashPage, NotFoundPage } from './fallbacks.tsx';
import { applyChosenTheme } from './theme.tsx';

export function startApp(Layout: ComponentType, pages: RouteObject[]): void {
  applyChosenTheme();
  followOtherTabs();
  const router = createBrowserRouter(
    [{ Component: Layout, ErrorBoundary: CrashPage, children: [...pages, { path: '*', Component: NotFoundPage }] }],
    { basename: import.meta.env.BASE_URL.replace(/(?<=.)\/$/, '') },
  );
  createRoot(document.body.appendChild(document.createElement('div'))).render(
    <StrictMode>
      <QueryClientProvider client={queryClient}>
        <RouterProvider router={router} />
      </QueryClientProvider>
    </StrictMode>,
  );
}
