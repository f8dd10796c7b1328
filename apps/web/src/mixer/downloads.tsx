import { useMutation, useQuery } from '@tanstack/react-query';
import { Download, FolderArchive, SlidersHorizontal } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type Job, ProcessingError, type Schemas, unwrap, withRetries } from '#client';
import { api, Button, capitalise, ErrorNotice, formatBytes, Loaded, saveLink, Section, Segmented } from '#ui';
import { inMixerOrder } from '../jobs/fetch-preview.ts';
import { describeRetention } from '../library/asset-text.ts';
import { RunAgainButton } from '../library/run-again-button.tsx';
import { FORMATS } from '../studio/job-options.tsx';

const MIX_POLL_MS = 700;

const fetchDownloads = (id: string): Promise<Schemas['Downloads']> =>
  unwrap(api.GET('/v1/jobs/{id}/downloads', { params: { path: { id } } }));

function StemDownloads({ job: { job_id, expires_at } }: { job: Job }): ReactNode {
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
                    <span className="stem-name">{capitalise(name)}</span>
                    <span className="soft small number">{formatBytes(size_bytes)}</span>
                    <Download aria-hidden />
                  </button>
                </li>
              ))}
            </ul>
            <Button variant="primary" icon={FolderArchive} onClick={() => saving.mutate(undefined)}>
              Download all as ZIP · {formatBytes(zip.size_bytes)}
            </Button>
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
  const [format, setFormat] = useState(job.config.format);
  const audible = Object.entries(gains).filter(([, gain]) => gain > 0);
  const rendering = useMutation({
    async mutationFn() {
      const body = { gains: Object.fromEntries(audible), format };
      let mix = await unwrap(api.POST('/v1/jobs/{id}/mixes', { params: { path: { id: job.job_id } }, body }));
      const params = { path: { id: mix.mix_id } };
      while (mix.status === 'queued' || mix.status === 'processing') {
        await new Promise((resolve) => setTimeout(resolve, MIX_POLL_MS));
        mix = await withRetries(() => unwrap(api.GET('/v1/mixes/{id}', { params })));
      }
      if (!mix.download) throw new ProcessingError(mix.error_code ?? mix.status, mix.error ?? 'The mix was not made.');
      saveLink(mix.download.url, mix.download.filename);
    },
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
      <Segmented legend="Mix format" hideLegend choices={FORMATS} value={format} onChange={setFormat} />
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
