/** A list of texts kept outside the JavaScript heap, where a million of them would make the collector hoard memory. */
export class StringPool {
  #bytes = Buffer.allocUnsafe(2 ** 16);
  /** Where each text starts, and then where the last one ends. */
  readonly #starts = [0];

  push(text: string): void {
    const start = this.#starts.at(-1) ?? 0;
    const needed = start + 3 * text.length;
    if (needed > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], Math.ceil(1.5 * needed));
    this.#starts.push(start + this.#bytes.write(text, start));
  }

  at(index: number): string | undefined {
    const [start, end] = [this.#starts[index], this.#starts[index + 1]];
    return start === undefined || end === undefined ? undefined : this.#bytes.toString('utf8', start, end);
  }
}
