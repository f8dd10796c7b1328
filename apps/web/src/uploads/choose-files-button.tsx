import { type ComponentProps, type ReactNode, useRef } from 'react';
import { Button, useProfile } from '#ui';
import { useDraftStore } from './use-drafts.ts';

/** Some systems know no media type for these. */
const ACCEPTED = 'audio/*,video/*,.flac,.opus,.ogg,.m4a,.aif,.aiff,.wma,.wv,.ape,.caf,.mka,.mkv';

export function ChooseFilesButton(button: ComponentProps<typeof Button>): ReactNode {
  const store = useDraftStore();
  const { limits } = useProfile();
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        accept={ACCEPTED}
        multiple
        hidden
        onChange={({ target }) => {
          store.addFiles(target.files ?? [], limits);
          target.value = '';
        }}
      />
    </>
  );
}
