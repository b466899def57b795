// Keeps one slow answer, and asks again only when what it depends on has changed.

export class Kept<T> {
  private last?: { inputs: readonly unknown[]; answer: Promise<T>; value?: T };

  known(inputs: readonly unknown[]): T | undefined {
    return this.holds(inputs) ? this.last?.value : undefined;
  }

  load(inputs: readonly unknown[], read: () => Promise<T>): Promise<T> {
    if (this.last && this.holds(inputs)) return this.last.answer;
    const next: NonNullable<typeof this.last> = { inputs, answer: read().then((value) => (next.value = value)) };
    next.answer.catch(() => this.last === next && (this.last = undefined));
    return (this.last = next).answer;
  }

  private holds(inputs: readonly unknown[]): boolean {
    return this.last?.inputs.every((input, at) => input === inputs[at]) ?? false;
  }
}
