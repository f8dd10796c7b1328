import { AudioWaveform, CodeXml, Gauge, SlidersHorizontal } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatBytes, formatSpan, plural, Section, SignInButton } from '#ui';
import { usePacks, usePricing } from '../credits/credit-queries.ts';
import { PackCards } from '../credits/packs.tsx';
import { PriceList } from '../credits/price-list.tsx';
import { OperatorLinks } from '../shell/operator-links.tsx';
import { StemSketch } from '../waveform/stem-sketch.tsx';
import './landing.css';

const FEATURES = [
  {
    icon: SlidersHorizontal,
    stem: 'vocals',
    title: 'Mix it your way',
    text: 'Mute the singer, solo the bass, set every level, and download what you hear.',
  },
  {
    icon: Gauge,
    stem: 'drums',
    title: 'Learn the hard part',
    text: 'Loop a few bars, slow them down without changing the key, or move the key to suit your voice.',
  },
  {
    icon: AudioWaveform,
    stem: 'bass',
    title: 'Ready for your DAW',
    text: 'Lossless stems keep your sample rate, bit depth and exact length, and add back up to the song.',
  },
  {
    icon: CodeXml,
    stem: 'other',
    title: 'Built to be scripted',
    text: 'Everything on these pages is also an API, with the same credits and the same library.',
  },
];

function Terms(): ReactNode {
  const { data } = usePricing();
  if (!data) return null;
  const { free, paid } = data.plans;
  return (
    <p className="soft small">
      Files can be up to {formatBytes(free.max_upload_bytes)} and {formatSpan(free.max_duration_seconds)}, or{' '}
      {formatBytes(paid.max_upload_bytes)} and {formatSpan(paid.max_duration_seconds)} after any purchase. They stay
      private. Stems are kept for {plural(data.output_retention_days, 'day')} and originals for{' '}
      {plural(data.original_retention_days, 'day')}, unless you delete them sooner.
    </p>
  );
}

export function LandingPage(): ReactNode {
  const offer = usePacks().data;
  const freeCredits = usePricing().data?.signup_credits ?? 0;
  return (
    <div className="page stack landing">
      <title>Stemhouse · Take the song apart</title>
      <div className="hero">
        <div className="stack">
          <h1>Take the song apart.</h1>
          <p className="soft">
            Drop in any track or video and get its vocals, drums, bass and everything else, each on its own fader.
            {freeCredits > 0 && ` You start with ${plural(freeCredits, 'free credit')}.`}
          </p>
          <div className="row">
            <SignInButton large>Separate a song</SignInButton>
            <a className="button large quiet" href="#prices">
              See prices
            </a>
          </div>
        </div>
        <div className="card">
          <StemSketch />
        </div>
      </div>
      <ul className="features">
        {FEATURES.map(({ icon: Icon, stem, title, text }) => (
          <li key={title} className="stack tight" data-stem={stem}>
            <Icon aria-hidden />
            <h2>{title}</h2>
            <p className="soft">{text}</p>
          </li>
        ))}
      </ul>
      <div id="prices">
        <Section title="Pay by the song. No subscription.">
          {offer && offer.checkout_mode !== 'not_configured' && <PackCards offer={offer} />}
          <PriceList />
          <Terms />
        </Section>
      </div>
      <footer className="row soft small">
        <OperatorLinks />
        <a href="/docs">API reference</a>
        <a href="/assets/licences.txt">Open-source licences</a>
      </footer>
    </div>
  );
}
