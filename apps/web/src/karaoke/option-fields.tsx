import { type ComponentProps, type ReactNode, useId } from 'react';
import { INDEX_FILE_NAMES, INDEX_KINDS, MAX_KEY_SEMITONES } from '#domain';
import { Field, Segmented } from '#ui';
import { CHANNEL_NAMES, describeKey, type ExportForm, FORMAT_NAMES, type FormErrors } from './export-form.ts';

interface OptionFieldsProps {
  form: ExportForm;
  errors: FormErrors;
  onChange: (changes: Partial<ExportForm>) => void;
  /** The first few, as these options name them. */
  sampleNames: string[];
}

type Choices = [value: string, label: string][];

const KEYS: Choices = Array.from({ length: 2 * MAX_KEY_SEMITONES + 1 }, (_, step) => MAX_KEY_SEMITONES - step).map(
  (semitones) => [String(semitones), describeKey(semitones)],
);
// prettier-ignore
const CODE_PAGES: Choices = [
  ['', 'Detect'], ['windows-1252', 'Western European'], ['windows-1250', 'Central European'],
  ['windows-1251', 'Cyrillic'], ['windows-1253', 'Greek'], ['windows-1254', 'Turkish'], ['windows-1257', 'Baltic'],
  ['windows-1258', 'Vietnamese'], ['shift_jis', 'Japanese'], ['euc-kr', 'Korean'], ['gbk', 'Simplified Chinese'],
  ['big5', 'Traditional Chinese'],
];
const AUDIO_TRACKS: Choices = [
  ['', 'Each file’s default'],
  ...Array.from('12345678', (number): Choices[0] => [number, `Track ${number}`]),
];
const BYTE_ORDERS: Choices = Object.entries({ little: 'Little-endian', big: 'Big-endian' });
const NAMINGS = [
  { value: 'original', label: 'Original' },
  { value: 'numbers', label: 'Numbers' },
  { value: 'mask', label: 'Mask' },
] as const;
const INDEXES = [
  { value: 'none', label: 'None' } as const,
  ...INDEX_KINDS.map((value) => ({ value, label: INDEX_FILE_NAMES[value] })),
];
const MASK_LETTERS = { I: 'index', D: 'disc', '#': 'track', T: 'title', A: 'artist', G: 'genre', '/': 'folder' };

function CheckedField({
  error,
  hint,
  ...field
}: ComponentProps<typeof Field> & { error?: string; hint?: ReactNode }): ReactNode {
  const id = useId();
  return (
    <div className="stack tight">
      <Field {...field} spellCheck={false} aria-invalid={error !== undefined} aria-describedby={id} />
      <p id={id} className={error ? 'small toned' : 'small soft'} data-tone={error && 'bad'}>
        {error ?? hint}
      </p>
    </div>
  );
}

export function OptionFields({ form, errors, onChange, sampleNames }: OptionFieldsProps): ReactNode {
  const bound = (name: keyof ExportForm): { value: string; onChange: (value: string) => void } => ({
    value: form[name],
    onChange: (value) => onChange({ [name]: value }),
  });
  const select = (label: string, name: keyof ExportForm, choices: Choices): ReactNode => (
    <label className="field">
      {label}
      <select className="input" value={form[name]} onChange={({ target }) => onChange({ [name]: target.value })}>
        {choices.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
  const legend = Object.entries(MASK_LETTERS).map(([letter, meaning]) => (
    <span key={letter} className="mask-letter">
      <kbd>{letter}</kbd> {meaning}{' '}
    </span>
  ));

  return (
    <div className="export-options">
      <div className="stack">
        <h3>Sound and picture</h3>
        {select('Format', 'format', Object.entries(FORMAT_NAMES))}
        {select('Vocals', 'channels', Object.entries(CHANNEL_NAMES))}
        {select('Key, in semitones', 'key', KEYS)}
        {select('Audio track of videos', 'audioTrack', AUDIO_TRACKS)}
        {form.format === 'bin' && select('Byte order to write', 'binOutputByteOrder', BYTE_ORDERS)}
      </div>
      <div className="stack">
        <h3>Names</h3>
        <Segmented
          legend="Name files by"
          hideLegend
          choices={NAMINGS}
          value={form.naming}
          onChange={(naming) => onChange({ naming })}
        />
        {form.naming === 'mask' && (
          <CheckedField
            label="Name mask"
            {...bound('mask')}
            error={errors.mask}
            hint={<>{legend}Text in "quotes" stays as it is.</>}
          />
        )}
        <div className="short-fields">
          {form.naming !== 'original' && (
            <>
              <CheckedField
                label="Start at"
                inputMode="numeric"
                {...bound('start')}
                error={errors.start && 'A whole number.'}
              />
              <CheckedField
                label="Digits"
                inputMode="numeric"
                placeholder="5"
                {...bound('digits')}
                error={errors.digits && 'From 1 to 12.'}
              />
            </>
          )}
          <CheckedField label="Replace ? * : by" {...bound('replacement')} error={errors.replacement} />
        </div>
        <pre role="status" aria-label="Preview of names">
          {sampleNames.join('\n')}
        </pre>
      </div>
      <div className="stack">
        <h3>Details and index</h3>
        <CheckedField
          label="Read details from file names"
          placeholder="D-# - A - T"
          {...bound('inputMask')}
          error={errors.input_mask}
          hint="A mask, for names such as KX7-03 - Ana Sol - Rio."
        />
        <Segmented
          legend="Index"
          choices={INDEXES.map((choice) => ({
            ...choice,
            hint: choice.value !== 'none' && `Add your own ${choice.label} to continue it.`,
          }))}
          value={form.index}
          onChange={(index) => onChange({ index })}
        />
        <details>
          <summary>Old text files and BINs</summary>
          <div className="stack">
            {select('Text that is not Unicode', 'encoding', CODE_PAGES)}
            {select('BIN subcode', 'binLayout', [
              ['', 'Detect'],
              ['cooked', 'Cooked'],
              ['raw', 'Raw'],
            ])}
            {select('BIN byte order', 'binByteOrder', [['', 'Detect'], ...BYTE_ORDERS])}
          </div>
        </details>
      </div>
    </div>
  );
}
