import { FilePlus, FolderOpen, Library, Sheet, X } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { Button, Notice, Page, plural, Section, useProfile, useRemembered } from '#ui';
import { DEFAULT_FORM, readForm } from './export-form.ts';
import { ExportList } from './export-list.tsx';
import { LibraryDialog } from './library-dialog.tsx';
import { OptionFields } from './option-fields.tsx';
import { PickButton } from './pick-button.tsx';
import { filesOfDrop, type PickedFile } from './picked-files.ts';
import { planPile } from './plan-pile.ts';
import { StartExport } from './start-export.tsx';
import { TrackTable } from './track-table.tsx';
import { usePile } from './use-pile.ts';
import './karaoke.css';

const SAMPLE_NAMES = 3;
const NAMED_FILES = 5;

function Invitation({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="card drop-zone pile-zone">
      <div className="stack">
        <h2>Drop your pile here</h2>
        <p className="soft">
          Songs and videos, MP3+CDG pairs, ZIPs and BINs, whole folders of them. Add LRC or UltraStar lyrics, and any
          song gets graphics of its own.
        </p>
        <div className="row">{children}</div>
      </div>
      <p className="karaoke-screen" aria-hidden>
        <span>
          <mark>Every song you</mark> own,
        </span>
        <span>named and numbered,</span>
        <span>ready for tonight</span>
      </p>
    </div>
  );
}

export function KaraokePage(): ReactNode {
  const { limits } = useProfile();
  const [pile, store] = usePile();
  const [form, setForm] = useRemembered('export-options', DEFAULT_FORM);
  const [choosing, setChoosing] = useState(false);
  const [ignored, setIgnored] = useState<string[]>([]);
  const { options, errors } = readForm(form);
  const { rows, strays, notes, uploading, request } = planPile(pile, options);

  async function add(files: PickedFile[], forTrack?: string): Promise<void> {
    const before = store.snapshot().index;
    setIgnored(await store.addFiles(files, limits, forTrack));
    const { index } = store.snapshot();
    if (index && index !== before) setForm((old) => ({ ...old, index: index.kind }));
  }
  const onPick = (files: PickedFile[], forTrack?: string): void => void add(files, forTrack);
  const onDrop = useEffectEvent(({ dataTransfer }: DragEvent) => {
    if (dataTransfer?.types.includes('Files')) void filesOfDrop(dataTransfer).then(add);
  });
  useEffect(() => {
    const listening = new AbortController();
    addEventListener('drop', (event) => onDrop(event), { signal: listening.signal });
    return () => listening.abort();
  }, []);

  const isEmpty = rows.length === 0;
  const adders = (
    <>
      <PickButton variant={isEmpty ? 'primary' : undefined} icon={FilePlus} picks="files" onPick={onPick}>
        Choose files
      </PickButton>
      <PickButton icon={FolderOpen} picks="folder" onPick={onPick}>
        Choose a folder
      </PickButton>
      <Button icon={Library} onClick={() => setChoosing(true)}>
        From library
      </Button>
    </>
  );
  const tableTools = (
    <div className="row">
      {adders}
      <PickButton icon={Sheet} picks={{ accept: '.csv,.tsv' }} onPick={onPick}>
        Import CSV
      </PickButton>
      <Button variant="quiet" onClick={() => store.clear()}>
        Clear
      </Button>
    </div>
  );
  const dismiss = (name: string, remove: () => void): ReactNode => (
    <Button variant="quiet" icon={X} aria-label={`Remove ${name}`} onClick={remove} />
  );
  const notices = (
    <>
      {strays.map(({ item, reason }) => (
        <Notice key={item.id} tone="warn" action={dismiss(item.path, () => store.remove([item.id]))}>
          <strong>{item.path}</strong> is left out. {reason}
        </Notice>
      ))}
      {ignored.length > 0 && (
        <Notice tone="warn" action={dismiss('this note', () => setIgnored([]))}>
          Not tracks, timed lyrics or small enough lists, so left out: {ignored.slice(0, NAMED_FILES).join(', ')}
          {ignored.length > NAMED_FILES && ` and ${ignored.length - NAMED_FILES} more`}.
        </Notice>
      )}
      {pile.sheet && (
        <Notice action={dismiss(pile.sheet.name, () => store.change({ sheet: undefined }))}>
          Details come from <strong>{pile.sheet.name}</strong>, except where you type your own.
        </Notice>
      )}
      {pile.index && pile.index.kind === options.index && (
        <Notice action={dismiss(pile.index.name, () => store.change({ index: undefined }))}>
          Your <strong>{pile.index.name}</strong> is continued.
        </Notice>
      )}
      {notes.map(({ tone, text }) => (
        <Notice key={text} tone={tone}>
          {text}
        </Notice>
      ))}
    </>
  );

  return (
    <Page title="Karaoke" lead="Turn a mixed pile of tracks into a tidy, playable library.">
      {isEmpty ? (
        <>
          <Invitation>{adders}</Invitation>
          {notices}
        </>
      ) : (
        <>
          <Section title={plural(rows.length, 'track')} actions={tableTools}>
            {notices}
            <TrackTable rows={rows} format={options.format} store={store} onLyrics={onPick} />
          </Section>
          <Section title="Options">
            <div className="card stack">
              <OptionFields
                form={form}
                errors={errors}
                onChange={(changes) => setForm({ ...form, ...changes })}
                sampleNames={rows.flatMap(({ plan }) => plan?.files[0] ?? []).slice(0, SAMPLE_NAMES)}
              />
              <StartExport request={Object.keys(errors).length > 0 ? undefined : request} uploading={uploading} />
            </div>
          </Section>
        </>
      )}
      <ExportList />
      {choosing && <LibraryDialog onClose={() => setChoosing(false)} />}
    </Page>
  );
}
