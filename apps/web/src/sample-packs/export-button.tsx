import { useMutation } from '@tanstack/react-query';
import { Download, FolderArchive } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type DrumExportOptions, QUANTIZE_GRIDS, type QuantizeGrid } from '#domain';
import {
  Button,
  type Choice,
  Dialog,
  ErrorNotice,
  formatBytes,
  Progress,
  saveLink,
  Segmented,
  useRemembered,
} from '#ui';
import { buildExport, fetchExport, type PackExport } from './build-export.ts';

const CONTENTS: Choice<'all' | 'selected'>[] = [
  { value: 'all', label: 'Everything', hint: 'The samples, every hit, MIDI, an SFZ kit and the rebuilt drums.' },
  { value: 'selected', label: 'Samples only', hint: 'The sample on each card, with MIDI and an SFZ kit.' },
];

const GRIDS: Choice<QuantizeGrid | 'off'>[] = [
  { value: 'off', label: 'Off' },
  ...QUANTIZE_GRIDS.map((value) => ({ value, label: value.toUpperCase() })),
];

const SINGLE_FILES: Partial<Record<PackExport['files'][number]['role'], string>> = {
  midi: 'MIDI',
  sfz: 'SFZ kit',
  manifest: 'Manifest',
  rebuild: 'Rebuilt drums',
  rebuild_in_song: 'Rebuild in the song',
};

interface ExportProps {
  packId: string;
  hasTempo: boolean;
  /** Resolves to the revision on show, once the service has it. */
  saved: () => Promise<number>;
}

function SingleFiles({ built }: { built: PackExport }): ReactNode {
  // Links are short-lived, so each click asks for a new one.
  const saving = useMutation({
    async mutationFn(name: string) {
      const file = (await fetchExport(built.export_id)).files.find((other) => other.name === name);
      if (file) saveLink(file.url, file.filename);
    },
  });
  return (
    <>
      <ul className="stem-files" aria-label="Single files">
        {built.files
          .filter(({ role }) => role in SINGLE_FILES)
          .map(({ name, role, size_bytes }) => (
            <li key={name}>
              <button type="button" onClick={() => saving.mutate(name)}>
                <strong>{SINGLE_FILES[role]}</strong>
                <span className="soft small number">{formatBytes(size_bytes)}</span>
                <Download aria-hidden />
              </button>
            </li>
          ))}
      </ul>
      <ErrorNotice error={saving.error} />
    </>
  );
}

function ExportDialog({ packId, hasTempo, saved, onClose }: ExportProps & { onClose: () => void }): ReactNode {
  const [preferred, setOptions] = useRemembered<DrumExportOptions>('pack-export', {
    quantize: null,
    selected_only: false,
  });
  const options = hasTempo ? preferred : { ...preferred, quantize: null };
  const [fraction, setFraction] = useState(0);
  const building = useMutation({
    async mutationFn() {
      setFraction(0);
      const built = await buildExport(packId, { ...options, revision: await saved() }, setFraction);
      if (built.zip) saveLink(built.zip.url, built.zip.filename);
      return built;
    },
  });
  const change = (changed: Partial<DrumExportOptions>): void => {
    building.reset();
    setOptions({ ...preferred, ...changed });
  };
  return (
    <Dialog title="Export" onClose={onClose}>
      <Segmented
        legend="Contents"
        choices={CONTENTS}
        value={options.selected_only ? 'selected' : 'all'}
        onChange={(contents) => change({ selected_only: contents === 'selected' })}
      />
      {hasTempo ? (
        <Segmented
          legend="Quantise the MIDI"
          choices={GRIDS}
          value={options.quantize ?? 'off'}
          onChange={(grid) => change({ quantize: grid === 'off' ? null : grid })}
        />
      ) : (
        <p className="soft small">No steady beat was found, so the MIDI keeps the timing as played.</p>
      )}
      <Button variant="primary" large icon={FolderArchive} busy={building.isPending} onClick={() => building.mutate()}>
        {building.isPending ? 'Building your pack…' : 'Download ZIP'}
      </Button>
      {building.isPending && <Progress label="Building your pack" fraction={fraction} />}
      <ErrorNotice error={building.error} />
      {building.data && <SingleFiles built={building.data} />}
    </Dialog>
  );
}

export function ExportButton(props: ExportProps): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button variant="primary" icon={Download} onClick={() => setOpen(true)}>
        Export
      </Button>
      {open && <ExportDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}
