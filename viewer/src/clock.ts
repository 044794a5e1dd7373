/** The one time that the player and every plot show. */
export class Clock {
  private readonly listeners: (() => void)[] = [];
  time: number;

  constructor(readonly end: number, start = end) {
    this.time = start;
  }

  seek(time: number): void {
    this.time = Math.min(this.end, Math.max(0, time));
    for (const listener of this.listeners) listener();
  }

  listen(listener: () => void): void {
    this.listeners.push(listener);
  }
}
