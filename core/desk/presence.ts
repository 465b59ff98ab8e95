/** A reader repeats a card for as long as it lies there. It is a new scan only after this long away. */
const AWAY_MS = 2000;

export function presenceFilter(): (value: string, at: number) => boolean {
  let last = { value: '', at: -Infinity };
  return (value, at) => {
    const fresh = value !== last.value || at - last.at >= AWAY_MS;
    last = { value, at };
    return fresh;
  };
}
