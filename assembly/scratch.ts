// Access to the area where the wrapper has written the needle and its tables.

export function field(scratch: usize, index: i32): i32 {
  return load<i32>(scratch + ((<usize>index) << 2));
}

export function setField(scratch: usize, index: i32, value: i32): void {
  store<i32>(scratch + ((<usize>index) << 2), value);
}
