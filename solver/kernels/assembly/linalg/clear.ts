// Zeroes memory. Most of the time goes on the first touch of its pages, which threads can make side by side.
import { operand, setOperands, share, shareStart } from '../team';

/** Many pages, so that no part begins past the end. */
const BYTES_PER_PART = 256 * 1024;

function clearPart(part: i32, parts: i32): void {
  const bytes = operand(1);
  const start = shareStart(bytes, 4096, part, parts);
  memory.fill(<usize>operand(0) + start, 0, min(bytes, shareStart(bytes, 4096, part + 1, parts)) - start);
}

/** Far quicker than filling a view of shared memory. */
export function clear(address: usize, bytes: i32): void {
  if (bytes < 2 * BYTES_PER_PART) return memory.fill(address, 0, bytes);
  setOperands(0, address, bytes);
  share(bytes / BYTES_PER_PART, clearPart);
}
