/** From `$` to the checksum. The longest known real sentence, PSAT,RTKSTAT, has 235 bytes. */
export const LONGEST_SENTENCE_BYTES = 1024;

/** The data of a binary frame, ours or another maker's. */
export const LONGEST_BLOCK_BYTES = 4096;
