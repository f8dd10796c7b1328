import { Contrast } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../components/button.tsx';
import { remembered } from '../storage.ts';

const systemTheme = (): string => (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light');
const currentTheme = (): string => document.documentElement.dataset.theme ?? systemTheme();

export function applyChosenTheme(theme = remembered.get('theme')): void {
  if (typeof theme === 'string') document.documentElement.dataset.theme = theme;
  else delete document.documentElement.dataset.theme;
}

export function ThemeButton(): ReactNode {
  const toggle = (): void => {
    const next = currentTheme() === 'dark' ? 'light' : 'dark';
    // Choosing what the system has means following the system again.
    const choice = next === systemTheme() ? undefined : next;
    remembered.set('theme', choice);
    applyChosenTheme(choice);
  };
  return <Button variant="quiet" icon={Contrast} aria-label="Switch theme" onClick={toggle} />;
}
