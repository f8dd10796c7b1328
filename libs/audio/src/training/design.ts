import { z } from 'zod';
import { StemhouseError } from '#domain';

const count = (least: number, most: number): z.ZodInt => z.int().min(least).max(most);

/** What decides the shape and the meaning of a model's weights. A run can only be resumed with the same design. */
export const designSchema = z
  .object({
    network: z.enum(['unet', 'dilated']),
    stems: z.array(z.string()).min(1).max(16),
    /** Whether the stems are all that the input holds, so that their masks share each cell out among them. */
    exhaustive: z.boolean(),
    sampleRate: count(8_000, 192_000),
    fftSize: count(64, 16_384).multipleOf(32),
    hop: count(16, 8_192),
    bins: count(8, 4_096),
    frames: count(16, 2_048),
    /** The U-Net doubles them with each layer. */
    channels: count(1, 1_024),
    layers: count(1, 10),
  })
  .refine(({ hop, fftSize }) => 2 * hop <= fftSize, { path: ['hop'], error: 'It can be half the FFT size at most' })
  .refine(({ bins, fftSize }) => bins <= fftSize / 2 + 1, { path: ['bins'], error: 'The FFT does not have so many' })
  .refine(({ network, bins, frames, layers }) => network !== 'unet' || (bins | frames) % 2 ** layers === 0, {
    path: ['layers'],
    error: 'Each layer halves the bins and the frames, so both must be multiples of 2 to this power',
  });

export type Design = z.output<typeof designSchema>;

/** How a design is trained. */
export const methodSchema = z.object({
  loss: z.enum(['l1', 'sdr']),
  batch: count(1, 256),
  learningRate: z.number().positive().max(1),
  /** The share of the weights that is lost in a step, for a learning rate of 1. */
  weightDecay: z.number().min(0).max(1),
  /** The share of examples in which stems of different songs are mixed. */
  remix: z.number().min(0).max(1),
  seed: count(0, 2 ** 31 - 1),
  /** Steps between scores on the held-out audio, and between checkpoints. */
  checkEvery: count(1, 1_000_000),
});

export type Method = z.output<typeof methodSchema>;

type Defaults = Omit<Design, 'network' | 'stems' | 'exhaustive'> & Method;

const COMMON = { sampleRate: 44_100, layers: 6, seed: 0 };

export const NETWORK_DEFAULTS: Record<Design['network'], Defaults> = {
  unet: {
    ...COMMON,
    ...{ fftSize: 4_096, hop: 1_024, bins: 512, frames: 128, channels: 16 },
    ...{ loss: 'l1', batch: 4, learningRate: 0.0006, weightDecay: 0, remix: 0.8, checkEvery: 50 },
  },
  dilated: {
    ...COMMON,
    ...{ fftSize: 3_072, hop: 768, bins: 96, frames: 192, channels: 160 },
    ...{ loss: 'sdr', batch: 8, learningRate: 0.002, weightDecay: 0.1, remix: 0.5, checkEvery: 250 },
  },
};

type Complete = Design & Method;
export type Settings = Pick<Design, 'stems'> & { [Name in keyof Complete]?: Complete[Name] | undefined };

/** `fftSize` gives `fft size`. */
const spoken = (name: string): string => name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

function checked<Schema extends z.ZodType>(schema: Schema, settings: object): z.output<Schema> {
  const { data, error } = schema.safeParse(settings);
  if (!error) return data;
  const { path, message } = error.issues[0]!;
  throw new StemhouseError('invalid_request', `Check the ${spoken(String(path[0]))}. ${message}.`);
}

/** Fills in what was not given, from the run that is resumed or else from the network's defaults. */
export function settle(
  settings: Settings,
  earlier?: { design: Design; method: Method },
): { design: Design; method: Method } {
  const given = Object.fromEntries(Object.entries<unknown>(settings).filter(([, value]) => value !== undefined));
  for (const [name, value] of Object.entries(earlier?.design ?? {})) {
    if (name in given && String(given[name]) !== String(value)) {
      const message = `The run was begun with ${spoken(name)} ${String(value)}, which cannot change.`;
      throw new StemhouseError('invalid_request', message);
    }
  }
  const { network = 'unet', fftSize } = settings;
  const defaults = { network, exhaustive: false, ...NETWORK_DEFAULTS[network], ...(fftSize && { hop: fftSize / 4 }) };
  const all = { ...defaults, ...earlier?.design, ...earlier?.method, ...given };
  return { design: checked(designSchema, all), method: checked(methodSchema, all) };
}
