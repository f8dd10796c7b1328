const ALWAYS_SENT = {
  output_format: 'flac',
  normalization_threshold: 0.9,
  amplification_threshold: '0.0',
  invert_using_spec: 'False',
  sample_rate: 44_100,
  use_soundfile: 'False',
  use_autocast: 'False',
  mdx_segment_size: 256,
  mdx_overlap: 0.25,
  mdx_batch_size: 1,
  mdx_hop_length: 1024,
  mdx_enable_denoise: 'False',
  vr_batch_size: 1,
  vr_window_size: 512,
  vr_aggression: 5,
  vr_enable_tta: 'False',
  vr_high_end_process: 'False',
  vr_enable_post_process: 'False',
  vr_post_process_threshold: 0.2,
  demucs_segment_size: 'Default',
  demucs_shifts: 2,
  demucs_overlap: 0.25,
  demucs_segments_enabled: 'True',
  mdxc_segment_size: 256,
  mdxc_override_model_segment_size: 'False',
  mdxc_overlap: 8,
  mdxc_batch_size: 1,
  mdxc_pitch_shift: 0,
};

/** The text fields that python-audio-separator's client sends when its user has set these. */
export function clientForm(fields: Record<string, string | number>): Record<string, string> {
  return Object.fromEntries(
    Object.entries({ ...ALWAYS_SENT, ...fields }).map(([name, value]) => [name, String(value)]),
  );
}
