import type { ComponentProps, ReactNode } from 'react';
import type { Button } from '#ui';
import { FileButton } from '../uploads/file-button.tsx';
import { filesOfInput, type PickedFile } from './picked-files.ts';

interface PickButtonProps extends ComponentProps<typeof Button> {
  picks: 'files' | 'folder' | { accept: string };
  onPick: (files: PickedFile[]) => void;
}

export function PickButton({ picks, onPick, ...button }: PickButtonProps): ReactNode {
  const chooser = picks === 'files' ? { multiple: true } : picks === 'folder' ? { webkitdirectory: '' } : picks;
  return <FileButton {...button} chooser={chooser} onFiles={(files) => onPick(filesOfInput(files))} />;
}
