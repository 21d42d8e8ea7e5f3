"use strict";
// The arrays that encoding.py packs.

function unpack({ bytes, base64 }) {
  const text = atob(base64);
  const octets = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) octets[index] = text.charCodeAt(index);
  if (bytes === 4) return new Float32Array(octets.buffer);
  return new Float32Array(new Uint16Array(octets.buffer)).map(fromHalf);
}

// The value of an IEEE 754 half-precision float.
function fromHalf(bits) {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return NaN;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

function row(values, width, index) {
  return Array.from(values.subarray(width * index, width * (index + 1)));
}

// The last index whose time is not after `time`, or else the first.
function indexAt(times, time) {
  const limit = Math.fround(time);
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}

function clamp(value, lowest, highest) {
  return Math.min(Math.max(value, lowest), highest);
}
