import { type ComponentProps, type ReactNode, useRef } from 'react';
import { Button } from '#ui';

interface FileButtonProps extends ComponentProps<typeof Button> {
  chooser: { accept?: string; multiple?: boolean; webkitdirectory?: string };
  onFiles: (files: Iterable<File>) => void;
}

/** Opens the browser's file chooser. The same file can be chosen again. */
export function FileButton({ chooser, onFiles, ...button }: FileButtonProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        {...chooser}
        onChange={({ target }) => {
          onFiles(target.files ?? []);
          target.value = '';
        }}
      />
    </>
  );
}
