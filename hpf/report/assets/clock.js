// The one time that the playback and every plot show.

class Clock {
  constructor(start, end) {
    Object.assign(this, { start, end, time: start, speed: 1, playing: false, listeners: [] });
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
    // A hidden tab gets no ticks, and should not leap ahead when it returns.
    const time = this.time + this.speed * Math.min((now - before) / 1000, 0.5);
    this.playing = time < this.end;
    if (this.playing) this.request = requestAnimationFrame((next) => this.tick(now, next));
    this.seek(time);
  }
}
