import type { ComponentProps, ReactNode } from 'react';
import { type Button, useProfile } from '#ui';
import { FileButton } from './file-button.tsx';
import { useDraftStore } from './use-drafts.ts';

/** Some systems know no media type for these. */
const ACCEPTED = 'audio/*,video/*,.flac,.opus,.ogg,.m4a,.aif,.aiff,.wma,.wv,.ape,.caf,.mka,.mkv';

export function ChooseFilesButton(button: ComponentProps<typeof Button>): ReactNode {
  const store = useDraftStore();
  const { limits } = useProfile();
  return (
    <FileButton
      {...button}
      chooser={{ accept: ACCEPTED, multiple: true }}
      onFiles={(files) => store.addFiles(files, limits)}
    />
  );
}
