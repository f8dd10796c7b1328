import { VECTOR } from '../vectors';

/** Gathers whole words with no branch, and puts their bytes in order at the end. It may write a word past that end. */
export class BitWriter {
  private start: usize = 0;
  private at: usize = 0;
  private pending: u64 = 0;
  private pendingBits: i32 = 0;

  begin(target: usize): void {
    this.start = this.at = target;
    this.pendingBits = 0;
  }

  /** Up to 32 bits. */
  put(value: u32, bits: i32): void {
    const pending = (this.pending << bits) | value;
    const total = this.pendingBits + bits;
    store<u32>(this.at, <u32>(pending >> (total - 32)));
    this.at += (total >> 5) << 2;
    this.pending = pending;
    this.pendingBits = total & 31;
  }

  /** Fills up with zeros to `bytes`, a multiple of 16. */
  end(bytes: usize): void {
    const end = this.start + bytes;
    while (this.at < end) this.put(0, 32);
    for (let at = this.start; at < end; at += VECTOR) {
      const words = v128.load(at);
      v128.store(at, i8x16.shuffle(words, words, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12));
    }
  }
}
