/** A change of state that is worth one line in the log. */
export interface Notice {
  readonly level: 'info' | 'warning' | 'error';
  /** What the state belongs to. The log drops a notice that repeats the last one of its topic. */
  readonly topic: string;
  readonly text: string;
}

export type Notify = (notice: Notice) => void;
