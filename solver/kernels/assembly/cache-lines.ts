// WebAssembly cannot prefetch. But a loop that only touches cache lines waits for many of them at once, where one
// that computes would wait for each in turn.
const LINE_BYTES = 64;

/** Before reading what another core has written. */
export function fetchLines(start: usize, bytes: usize): void {
  for (const end = start + bytes; start < end; start += LINE_BYTES) load<i32>(start);
}

/** Before changing what another core has read. No other thread may be writing it. */
export function claimLines(start: usize, bytes: usize): void {
  for (const end = start + bytes; start < end; start += LINE_BYTES) store<i32>(start, load<i32>(start));
}

/** The same, and quicker, but it spoils the contents. */
export function claimSpentLines(start: usize, bytes: usize): void {
  for (const end = start + bytes; start < end; start += LINE_BYTES) store<i32>(start, 0);
}
