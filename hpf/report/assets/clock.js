// The one time that the playback and every plot show.

const LONGEST_TICK = 0.5; // [s]: a hidden tab gets no ticks, and should not leap ahead on its return
const MS_PER_S = 1000;

class Clock {
  constructor(start, end) {
    this.start = start;
    this.end = end;
    this.time = start;
    this.speed = 1;
    this.playing = false;
    this.request = null; // of the next animation frame
    this.listeners = [];
  }

  // Calls `listener` now and after every change.
  watch(listener) {
    this.listeners.push(listener);
    listener();
  }

  seek(time) {
    this.time = clamp(time, this.start, this.end);
    this.listeners.forEach((listener) => listener());
  }

  toggle() {
    this.playing = !this.playing;
    cancelAnimationFrame(this.request);
    if (this.playing) this.request = requestAnimationFrame((now) => this.tick(now, now));
    this.seek(this.playing && this.time === this.end ? this.start : this.time);
  }

  tick(before, now) {
    const time = this.time + this.speed * Math.min((now - before) / MS_PER_S, LONGEST_TICK);
    this.playing = time < this.end;
    if (this.playing) this.request = requestAnimationFrame((next) => this.tick(now, next));
    this.seek(time);
  }
}
