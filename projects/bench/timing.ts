/** The operation to time. It makes one change, and returns whether the form is then valid. */
export type Act = () => boolean;

/** Measures once, and returns the milliseconds. */
export type Sampler = () => number | Promise<number>;

const ROUNDS = 21;
/**
 * The shortest time that we measure at once. A quicker operation is repeated, because the browser's
 * timer is not precise enough.
 */
const SAMPLE_MS = 20;
/** We stop measuring an approach once its measurements have taken this long in total. */
export const CAP_MS = 4000;

/** Thrown by an operation that gives up because a single run has taken longer than `CAP_MS`. */
export class OverCap extends Error {}

export type Medians = Record<string, number>;

/**
 * Returns the median time of each approach. The approaches take turns, so that noise on the machine
 * affects them all alike. The first round is only a warm-up.
 */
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

/**
 * Returns the milliseconds that one operation takes. Throws if the form's validity is not as
 * expected, because the time of a wrong result means nothing.
 */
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

/** Data that we read between two keystrokes, to push the form out of the processor's caches. */
let otherData: Int32Array | undefined;

/**
 * Returns the milliseconds that one operation takes when the processor's caches are cold, as they
 * are in real typing.
 */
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
