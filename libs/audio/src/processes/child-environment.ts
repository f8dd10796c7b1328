const INHERITED = new RegExp(
  `^(${[
    'PATH|HOME|TMPDIR|TZ|LANG|LC_[A-Z]+|XDG_(CACHE|DATA)_HOME',
    '(DY)?LD_LIBRARY_PATH|LD_PRELOAD|GLIBC_TUNABLES|MALLOC_\\w+|NODE_(OPTIONS|COMPILE_CACHE)',
    '(CUDA|CUDNN|CUBLAS|ORT|OMP)_\\w+|NVIDIA_(VISIBLE_DEVICES|DRIVER_CAPABILITIES|TF32_OVERRIDE)',
    'FFMPEG_PATH|STEMHOUSE_(CACHE_DIR|MODEL_DIR|STALL_SECONDS)',
  ].join('|')})$`,
);

/** For programs that read strangers' files. Names are allowed one by one, so that no new secret reaches them. */
export function childEnvironment(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name)));
}
