/**
 * English words and names that lie one slip away from a word in CORRECTABLE_WORDS, found by running the corrector over
 * SCOWL's large American list (Debian's wamerican-large). A word added there needs its neighbours added here.
 */
export const LOOKALIKES: ReadonlySet<string> = new Set(
  `abss ainus arums aversion baas baching backgrounder baking balking banking barking baseline basking binger
  binging blacking boise bucking crack delate denise deplete dinging drams drubs drugs drummed durums eliminated
  emusic eversion excerpt finger focal frack ginger hacking hinging insolate instalments instrumentally jacking
  juts lacking lease linger linus local locals menus mesic minas minds mines mings mingus minis minks minos mins
  mints musil naoise noised noisy noose norse northing nose noshing notching noting nowise oise packing pease
  percussing percussive perfusion permission persuasion pinging pisano plano pleased pleases poise precession rack
  racking remote repercussion rewove ringer ringing rummer rums sacking sanger signer signing singe singed
  singeing singes singling sining sinker sinking sinner sinning sinter sinus slinger slinging stinger stinging
  swinger swinging tack tacking tinging trace traci tract tracy trick truck vice vocab vocalism voiced voile
  winger winging wrack yacking zinger zinging`.split(/\s+/),
);
