import { useMutation, useQuery } from '@tanstack/react-query';
import { Disc3, Download, FolderArchive, SlidersHorizontal } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type Job, ProcessingError, type Schemas, unwrap, withRetries } from '#client';
import { STEM_FILE, STEM_FILE_STEMS, stemLabel } from '#domain';
import {
  api,
  Button,
  capitalise,
  type Choice,
  ErrorNotice,
  formatBytes,
  Loaded,
  saveLink,
  Section,
  Segmented,
} from '#ui';
import { inMixerOrder } from '../jobs/fetch-preview.ts';
import { describeRetention } from '../library/asset-text.ts';
import { RunAgainButton } from '../library/run-again-button.tsx';
import { useAsset } from '../library/use-asset.ts';
import { FORMATS } from '../studio/job-options.tsx';

const MIX_POLL_MS = 700;

type MixFormat = Schemas['Mix']['format'];

const VIDEO_FORMAT: Choice<MixFormat> = {
  value: 'mp4',
  label: 'Video',
  hint: 'MP4: your video, with this mix as its sound. Solo a stem to get only that.',
};

const fetchDownloads = (id: string): Promise<Schemas['Downloads']> =>
  unwrap(api.GET('/v1/jobs/{id}/downloads', { params: { path: { id } } }));

async function saveMix(id: string, body: { format: MixFormat; gains?: Record<string, number> }): Promise<void> {
  let mix = await unwrap(api.POST('/v1/jobs/{id}/mixes', { params: { path: { id } }, body }));
  const params = { path: { id: mix.mix_id } };
  while (mix.status === 'queued' || mix.status === 'processing') {
    await new Promise((resolve) => setTimeout(resolve, MIX_POLL_MS));
    mix = await withRetries(() => unwrap(api.GET('/v1/mixes/{id}', { params })));
  }
  if (!mix.download) throw new ProcessingError(mix.error_code ?? mix.status, mix.error ?? 'The mix was not made.');
  saveLink(mix.download.url, mix.download.filename);
}

function StemFileButton({ job }: { job: Job }): ReactNode {
  const rendering = useMutation({ mutationFn: () => saveMix(job.job_id, { format: STEM_FILE }) });
  if (Object.keys(job.stems).toSorted().join() !== STEM_FILE_STEMS.toSorted().join()) return null;
  return (
    <>
      <Button icon={Disc3} busy={rendering.isPending} onClick={() => rendering.mutate()}>
        {rendering.isPending ? 'Making the stem file…' : 'Stem file for Traktor and Mixxx'}
      </Button>
      <ErrorNotice error={rendering.error} />
    </>
  );
}

function StemDownloads({ job }: { job: Job }): ReactNode {
  const { job_id, expires_at } = job;
  const listing = useQuery({ queryKey: ['downloads', job_id], queryFn: () => fetchDownloads(job_id) });
  // Links are short-lived, so each click asks for a new one. With no stem named, it is the ZIP.
  const saving = useMutation({
    async mutationFn(stem: string | undefined) {
      const { tracks, zip } = await fetchDownloads(job_id);
      const { url, filename } = tracks.find(({ name }) => name === stem) ?? zip;
      saveLink(url, filename);
    },
  });
  return (
    <div className="card stack">
      <div className="stack tight">
        <h3>Stems</h3>
        <p className="soft small">
          At full quality; the mixer plays lighter copies. {expires_at && `Kept ${describeRetention(expires_at)}.`}
        </p>
      </div>
      <Loaded query={listing} rows={2}>
        {({ tracks, zip }) => (
          <>
            <ul className="stem-files">
              {inMixerOrder(tracks).map(({ name, size_bytes }) => (
                <li key={name} data-stem={name}>
                  <button type="button" onClick={() => saving.mutate(name)}>
                    <span className="visually-hidden">Download</span>
                    <span className="stem-name">{stemLabel(name)}</span>
                    <span className="soft small number">{formatBytes(size_bytes)}</span>
                    <Download aria-hidden />
                  </button>
                </li>
              ))}
            </ul>
            <Button variant="primary" icon={FolderArchive} onClick={() => saving.mutate(undefined)}>
              Download all as ZIP · {formatBytes(zip.size_bytes)}
            </Button>
            <StemFileButton job={job} />
          </>
        )}
      </Loaded>
      <ErrorNotice error={saving.error} />
    </div>
  );
}

interface MixProps {
  job: Job;
  gains: Record<string, number>;
}

function MixDownload({ job, gains }: MixProps): ReactNode {
  const [format, setFormat] = useState<MixFormat>(job.config.format);
  const { data: asset } = useAsset(job.asset_id);
  const formats = asset?.has_video && !asset.expired ? [...FORMATS, VIDEO_FORMAT] : FORMATS;
  const audible = Object.entries(gains).filter(([, gain]) => gain > 0);
  const rendering = useMutation({
    mutationFn: () => saveMix(job.job_id, { gains: Object.fromEntries(audible), format }),
  });
  const contents = new Intl.ListFormat('en-GB').format(audible.map(([stem]) => stem));
  return (
    <div className="card stack">
      <div className="stack tight">
        <h3>Your mix</h3>
        <p className="soft small">
          {contents
            ? `${capitalise(contents)} at your levels: the whole song, at its own speed and pitch. Free.`
            : 'Every stem is silent. Turn one up to make a mix.'}
        </p>
      </div>
      <Segmented legend="Mix format" hideLegend choices={formats} value={format} onChange={setFormat} />
      {asset?.has_video && asset.expired && (
        <p className="soft small">The original has been removed, so the mix cannot be put back on its video.</p>
      )}
      <Button
        icon={SlidersHorizontal}
        disabled={!contents}
        busy={rendering.isPending}
        onClick={() => rendering.mutate()}
      >
        {rendering.isPending ? 'Rendering your mix…' : 'Download this mix'}
      </Button>
      <ErrorNotice error={rendering.error} />
    </div>
  );
}

export function Downloads({ job, gains }: MixProps): ReactNode {
  return (
    <Section title="Download" actions={<RunAgainButton assetId={job.asset_id} selection={job.config} />}>
      <div className="downloads">
        <StemDownloads job={job} />
        <MixDownload job={job} gains={gains} />
      </div>
    </Section>
  );
}
