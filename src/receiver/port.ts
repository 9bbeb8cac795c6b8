/** What a link knows about the way to the receiver. */
export interface ReceiverPort {
  /** False where commands cannot reach a receiver: a file, standard input, listening UDP. */
  readonly writable: boolean;
  /** The rate of a serial port now, and whether the user named it; null on other links. */
  readonly serial: { readonly baud: number; readonly baudWasGiven: boolean } | null;
}
