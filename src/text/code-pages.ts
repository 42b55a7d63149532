const UNASSIGNED = '\ufffd';

/**
 * Where Node 20's `TextDecoder` departs from the WHATWG Encoding Standard, or lacks the encoding:
 * the right characters, by the byte at which each run of them starts.
 */
const CORRECTIONS: Readonly<Record<string, Readonly<Record<number, string>>>> = {
  'iso-8859-16': {
    161: 'ĄąŁ€„Š§š©Ș«Ź\xadźŻ°±ČłŽ”¶·žčș»ŒœŸżÀÁÂĂÄĆÆÇÈÉÊËÌÍÎÏĐŃÒÓÔŐÖŚŰÙÚÛÜĘȚß',
    224: 'àáâăäćæçèéêëìíîïđńòóôőöśűùúûüęț',
  },
  'koi8-u': { 174: 'ў', 190: 'Ў' },
  'windows-874': { 219: UNASSIGNED.repeat(4), 252: UNASSIGNED.repeat(4) },
  'windows-1252': { 128: '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ' },
  'windows-1253': { 170: UNASSIGNED },
  'windows-1255': { 202: '\u05ba' },
};

/** These are built from Latin-1 and the corrections alone. */
const WITHOUT_DECODER = /^(ascii|latin1|iso-8859-16|windows-1252)$/;

/** The byte for each character of a single-byte encoding, given by its canonical name. */
export function readCodePage(name: string): Map<string, number> {
  const bytes = Uint8Array.from({ length: 256 }, (_: unknown, byte: number): number => byte);
  const characters = [...String.fromCharCode(...bytes.subarray(0, name === 'ascii' ? 128 : 256))];
  // Only the upper half is decoded: the lower one is ASCII, though Node 20 shuffles it in ibm866.
  if (!WITHOUT_DECODER.test(name)) {
    characters.splice(128, 128, ...new TextDecoder(name).decode(bytes.subarray(128)));
  }
  for (const [byte, run] of Object.entries(CORRECTIONS[name] ?? {})) {
    characters.splice(Number(byte), run.length, ...run);
  }
  const bytesByCharacter = new Map<string, number>();
  characters.forEach((character: string, byte: number): void => {
    if (character !== UNASSIGNED) bytesByCharacter.set(character, byte);
  });
  return bytesByCharacter;
}
