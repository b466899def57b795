// Keeps slow answers by what they depend on, so that each is asked for once.

interface Answer<T> {
  readonly inputs: readonly unknown[];
  readonly promise: Promise<T>;
  value?: T;
}

/** Inputs are compared by identity. The `most` latest answers are kept, and a failure is not. */
export class Kept<T> {
  private answers: Answer<T>[] = [];

  constructor(private readonly most = 1) {}

  /** Undefined until the answer has arrived. */
  known(inputs: readonly unknown[]): T | undefined {
    return this.find(inputs)?.value;
  }

  load(inputs: readonly unknown[], read: () => Promise<T>): Promise<T> {
    const found = this.find(inputs);
    if (found) return found.promise;
    const answer: Answer<T> = { inputs, promise: read().then((value) => (answer.value = value)) };
    answer.promise.catch(() => (this.answers = this.answers.filter((each) => each !== answer)));
    this.answers = [answer, ...this.answers].slice(0, this.most);
    return answer.promise;
  }

  forget(): void {
    this.answers = [];
  }

  private find(wanted: readonly unknown[]): Answer<T> | undefined {
    return this.answers.find(({ inputs }) => inputs.every((input, at) => input === wanted[at]));
  }
}
