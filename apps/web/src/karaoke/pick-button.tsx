import { type ComponentProps, type ReactNode, useRef } from 'react';
import { Button } from '#ui';
import { filesOfInput, type PickedFile } from './picked-files.ts';

interface PickButtonProps extends ComponentProps<typeof Button> {
  picks: 'files' | 'folder' | { accept: string };
  onPick: (files: PickedFile[]) => void;
}

export function PickButton({ picks, onPick, ...button }: PickButtonProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        {...(picks === 'files' ? { multiple: true } : picks === 'folder' ? { webkitdirectory: '' } : picks)}
        onChange={({ target }) => {
          onPick(filesOfInput(target.files ?? []));
          target.value = '';
        }}
      />
    </>
  );
}
