import { once } from 'node:events';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import type { DialogueChoice } from './dialogue.js';
import { exhaust, type Outcome, type Selection } from './exhaustion.js';

interface Job {
  readonly choice: DialogueChoice;
  readonly selection: Selection;
}

/** Shares the dialogues out among threads. `script` is this file, compiled. */
export async function exhaustInThreads(
  script: string,
  jobs: readonly Job[],
  threads: number,
  onDone: (outcomes: Outcome[], choice: DialogueChoice) => void,
): Promise<void> {
  const waiting = [...jobs];
  const serve = async (): Promise<void> => {
    const worker = new Worker(script, { execArgv: [] });
    for (let job = waiting.shift(); job !== undefined; job = waiting.shift()) {
      worker.postMessage(job);
      const [outcomes] = (await once(worker, 'message')) as [Outcome[]];
      onDone(outcomes, job.choice);
    }
    await worker.terminate();
  };
  await Promise.all(Array.from({ length: threads }, serve));
}

if (!isMainThread)
  parentPort?.on('message', ({ choice, selection }: Job) =>
    parentPort?.postMessage(exhaust(choice, selection)),
  );
