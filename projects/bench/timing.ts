/** Makes one change, and returns whether the form is then valid. */
export type Act = () => boolean;

/** Measures once, and returns the milliseconds. */
export type Sampler = () => number | Promise<number>;

const ROUNDS = 21;
/** An act that is quicker than this is repeated within one sample, as the timer is coarse. */
const SAMPLE_MS = 20;
/** A subject takes no further turn once it has used this much time. */
export const CAP_MS = 4000;

/** Thrown by an act that gives up because it alone has used the cap. */
export class OverCap extends Error {}

export type Medians = Record<string, number>;

/** Takes a sample of each subject in turn, round after round, after one round to warm up. */
export async function medians(samplers: Record<string, Sampler>, capMs = CAP_MS): Promise<Medians> {
  const subjects = Object.entries(samplers).map(([name, sample]) => ({
    name,
    sample,
    times: [] as number[],
    used: 0,
  }));
  for (let round = 0; round <= ROUNDS; round++) {
    for (const subject of subjects.filter(({ used }) => used < capMs)) {
      await new Promise((resolve) => setTimeout(resolve));
      const start = performance.now();
      try {
        subject.times.push(await subject.sample());
      } catch (error) {
        if (!(error instanceof OverCap)) throw error;
        subject.times.push(Infinity);
      }
      subject.used += performance.now() - start;
    }
  }
  return Object.fromEntries(
    subjects.map(({ name, times }) => [name, median(times.length > 1 ? times.slice(1) : times)]),
  );
}

/** Milliseconds for one act. Throws if the act's verdict is wrong, since its time then means nothing. */
export function sample(act: Act, isValid: boolean): number {
  const start = performance.now();
  for (let count = 1, batch = 1; ; batch = count, count *= 2) {
    for (let i = 0; i < batch; i++) {
      if (act() !== isValid) {
        throw new Error(`The form should be ${isValid ? 'valid' : 'invalid'}.`);
      }
    }
    const elapsed = performance.now() - start;
    if (elapsed >= SAMPLE_MS) return elapsed / count;
  }
}

/** Stands for what a page does between two keystrokes. It is larger than a processor's caches. */
let otherData: Int32Array | undefined;

/** Milliseconds for one act that follows other work, as a keystroke does in real typing. */
export function sampleCold(act: Act, isValid: boolean): number {
  otherData ??= new Int32Array(16_000_000);
  const times = [1, 2, 3].map(() => {
    for (let i = 0; i < 16_000_000; i += 16) (otherData as Int32Array)[i]++;
    const start = performance.now();
    if (act() !== isValid) throw new Error('The form ended in the wrong state.');
    return performance.now() - start;
  });
  return median(times);
}

export function median(times: number[]): number {
  return times.sort((a, b) => a - b)[times.length >> 1];
}
