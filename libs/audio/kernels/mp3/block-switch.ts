import { BlockType, FilterBank, SLOTS } from './filter-bank';

/** 2 ms. */
const CELL_SLOTS = 3;
/** A start block's window has fallen to zero after this many. */
const START_WINDOW_SLOTS = 30;
/** An attack is this much stronger than the fading memory of the cells before it. */
const ATTACK_RATIO: f32 = 6;
/** Slow enough that the pulses of a low voice are not each an attack. */
const FADE: f32 = 0.85;
/** About -65 dBFS. */
const MIN_ENERGY: f32 = 1e-6;

/** Chooses short blocks at an attack, whose noise a long block would spread over the 20 ms before it. */
export class BlockSwitch {
  private remembered: f32 = MIN_ENERGY;
  private type: BlockType = BlockType.Long;
  private hasAttack: bool = false;

  /** Call it once after each advance of the banks. */
  next(banks: StaticArray<FilterBank>): BlockType {
    const attackFollows = this.findAttack(banks);
    const beginsShort = this.type == BlockType.Start || this.type == BlockType.Short;
    if (beginsShort) this.type = this.hasAttack || attackFollows ? BlockType.Short : BlockType.Stop;
    else this.type = attackFollows ? BlockType.Start : BlockType.Long;
    this.hasAttack = attackFollows;
    return this.type;
  }

  /** In the granule's worth of slots that only the next block need cover. */
  private findAttack(banks: StaticArray<FilterBank>): bool {
    let found = false;
    for (let cell = START_WINDOW_SLOTS; cell < START_WINDOW_SLOTS + SLOTS; cell += CELL_SLOTS) {
      let energy: f32 = 0;
      for (let channel = 0; channel < banks.length; channel++) {
        for (let slot = cell; slot < cell + CELL_SLOTS; slot++) energy += banks[channel].trebleEnergy(slot);
      }
      if (energy > ATTACK_RATIO * this.remembered) found = true;
      this.remembered = max(max(energy, FADE * this.remembered), MIN_ENERGY);
    }
    return found;
  }
}
