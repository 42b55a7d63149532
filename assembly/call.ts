// The arguments of the current call, and the scratch area in which the wrapper wrote the rest.

export let scratch: usize = 0;
export let text: usize = 0;
export let lastShift: i32 = 0;
export let flags: i32 = 0;

export function beginCall(scratchAt: usize, textAt: usize, last: i32, callFlags: i32): void {
  scratch = scratchAt;
  text = textAt;
  lastShift = last;
  flags = callFlags;
}

export function field(index: i32): i32 {
  return load<i32>(scratch + ((<usize>index) << 2));
}

export function setField(index: i32, value: i32): void {
  store<i32>(scratch + ((<usize>index) << 2), value);
}
