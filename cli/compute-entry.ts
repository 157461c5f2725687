/** The module that a ComputePool's threads run. */
export const COMPUTE_THREAD_ENTRY = new URL('./compute-thread.js', import.meta.url);
